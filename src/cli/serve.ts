import { setFlagsFromString } from 'node:v8';
import { pino } from 'pino';
import { probe } from '../database/probe';
import { createApp } from '../server/app';
import { startBackgroundWork } from './background';
import { openDatabase } from './database';
import { describeSignIns, seedDemo } from './demo/seed';
import { stopRequested, withCleanUp } from './lifetime';
import { createServices } from './services';
import type { Settings } from './settings';

export function serve(settings: Settings): Promise<void> {
  // By default V8 lets the heap grow to four times its live data before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  const stopped = stopRequested();
  const log = pino({
    formatters: { level: (level) => ({ level }) },
    timestamp: pino.stdTimeFunctions.isoTime,
  });

  return withCleanUp(async (cleanUp) => {
    const connection = await openDatabase(settings, cleanUp);
    await connection.migrate();
    const services = createServices(connection, settings, log, () => url);
    const { gatehouse, changeFeed } = services;
    cleanUp(() => changeFeed.stop());
    if (settings.listenUrl) await probe(settings.listenUrl, 'AMBIT_LISTEN_URL');
    if (settings.listenUrl ?? !connection.pooled)
      await changeFeed.start(settings.listenUrl ?? connection.url);
    else
      log.warn(
        'DATABASE_URL names a pooler, so subscriptions are off. Set AMBIT_LISTEN_URL to a direct URL.',
      );

    const app = await createApp(services, log);
    cleanUp(() => app.close());
    const url: string = await app.listen({ host: settings.host, port: settings.port });
    cleanUp(await startBackgroundWork(connection.url, services, settings, log));

    // Only once the port is ours: the passwords are shown once, and must not scroll by in a failed start.
    if (settings.demo && (await gatehouse.organizationIds()).length === 0)
      console.log(describeSignIns(await seedDemo(gatehouse)));
    console.log(
      `Ambit is ready at ${url}\n  Console   ${url}/console\n  GraphiQL  ${url}/graphiql\n  API       ${url}/graphql`,
    );
    await stopped;
  });
}
