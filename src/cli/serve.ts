import { pino } from 'pino';
import { Gatehouse } from '../database/gatehouse';
import type { Services } from '../features/api/context';
import { logMailer, smtpMailer } from '../features/password-links/mailer';
import { catalog } from '../features/records/modules';
import { createApp } from '../server/app';
import { startBackgroundWork } from './background';
import { openDatabase } from './database';
import { describeSignIns, seedDemo } from './demo/seed';
import { stopRequested, withCleanUp } from './lifetime';
import type { Settings } from './settings';

export function serve(settings: Settings): Promise<void> {
  const stopped = stopRequested();
  const log = pino({
    formatters: { level: (level) => ({ level }) },
    timestamp: pino.stdTimeFunctions.isoTime,
  });

  return withCleanUp(async (cleanUp) => {
    const connection = await openDatabase(settings, cleanUp);
    await connection.migrate();
    const gatehouse = new Gatehouse(connection, catalog);

    const services: Services = {
      gatehouse,
      mailer: settings.smtpUrl ? smtpMailer(settings.smtpUrl, settings.mailFrom, log) : logMailer(log),
      signUpOpen: settings.signUpOpen,
      publicUrl: () => settings.publicUrl ?? url,
    };

    const app = await createApp(services, log);
    cleanUp(() => app.close());
    const url: string = await app.listen({ host: settings.host, port: settings.port });
    cleanUp(await startBackgroundWork(connection.url, services, settings, log));

    // Only once the port is ours: the passwords are shown once, and must not scroll by in a failed start.
    if (settings.demo && (await gatehouse.organizationIds()).length === 0)
      console.log(describeSignIns(await seedDemo(gatehouse)));
    console.log(`Ambit is ready at ${url}\n  GraphiQL  ${url}/graphiql\n  API       ${url}/graphql`);
    await stopped;
  });
}
