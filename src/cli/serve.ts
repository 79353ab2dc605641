import { pino } from 'pino';
import { Gatehouse } from '../database/gatehouse';
import { catalog } from '../features/records/modules';
import { createApp } from '../server/app';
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

    const app = await createApp({ gatehouse, signUpOpen: settings.signUpOpen }, log);
    cleanUp(() => app.close());
    const url = await app.listen({ host: settings.host, port: settings.port });

    // Only once the port is ours: the passwords are shown once, and must not scroll by in a failed start.
    if (settings.demo && !(await gatehouse.hasOrganizations()))
      console.log(describeSignIns(await seedDemo(gatehouse)));
    console.log(`Ambit is ready at ${url}\n  GraphiQL  ${url}/graphiql\n  API       ${url}/graphql`);
    await stopped;
  });
}
