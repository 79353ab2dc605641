import type { Logger } from 'pino';
import { ChangeFeed } from '../database/change-feed';
import type { Connection } from '../database/connection';
import { Gatehouse } from '../database/gatehouse';
import type { Services } from '../features/api/context';
import { logMailer, smtpMailer } from '../features/password-links/mailer';
import { catalog } from '../features/records/modules';
import type { Settings } from './settings';

/** `listeningUrl` is a function because the port may be known only once the server listens. */
export function createServices(
  connection: Connection,
  settings: Settings,
  log: Logger,
  listeningUrl: () => string,
): Services {
  return {
    gatehouse: new Gatehouse(connection, catalog),
    mailer: settings.smtpUrl ? smtpMailer(settings.smtpUrl, settings.mailFrom, log) : logMailer(log),
    changeFeed: new ChangeFeed(log),
    webhooksMayBePrivate: settings.webhooksMayBePrivate,
    requestsPerMinute: settings.requestsPerMinute,
    signUpOpen: settings.signUpOpen,
    publicUrl: () => settings.publicUrl ?? listeningUrl(),
  };
}
