import { Client } from '../support/client';
import { LOG_IN } from '../support/organization';
import { startServer } from '../support/process';
import { restore } from './restored';

test('a backup of release 0.1.0 restores, and its data opens', async () => {
  const server = await startServer({ DATABASE_URL: await restore('0.1.0/demo.backup') });
  try {
    const seenBy = async (user) => {
      const input = {
        organizationSlug: 'demo',
        email: `${user}@demo.example`,
        password: 'password of a fixture',
      };
      const { token } = await new Client(undefined, server.url).get(LOG_IN, { input });
      return (
        await new Client(token, server.url).get('{ deals(orderBy: { field: NAME }) { nodes { amount } } }')
      ).nodes.map(({ amount }) => amount);
    };
    expect(await seenBy('sales')).toEqual(['12500.00']);
    expect(await seenBy('guest')).toEqual([null, null, null, null]);
  } finally {
    await server.stop();
  }
});
