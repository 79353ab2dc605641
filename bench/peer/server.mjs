import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

// PostGraphile reads these as it loads, so it is imported afterwards.
process.env.NODE_ENV = 'production';
process.env.GRAPHILE_ENV = 'production';
const { postgraphile } = await import('postgraphile');
const { makePgService } = await import('postgraphile/adaptors/pg');
const { grafserv } = await import('postgraphile/grafserv/node');
const { PostGraphileAmberPreset } = await import('postgraphile/presets/amber');
const { makeV4Preset } = await import('postgraphile/presets/v4');
const { addPgTableCondition } = await import('postgraphile/utils');

const NOBODY = '0'.repeat(32);

/** The policies look the session up themselves. A token starts with its organization's id. */
function settingsFor(authorization = '') {
  const [, token = '', body] = /^Bearer (ambit_session_([\w-]{64}))$/.exec(authorization) ?? [];
  return {
    'peer.organization_id': body ? Buffer.from(body, 'base64url').toString('hex', 0, 16) : NOBODY,
    'peer.token_hash': createHash('sha256').update(token).digest('hex'),
  };
}

/** PostGraphile's own cursors compare with OR, which walks the index from its start. A row comparison seeks. */
const AfterNamePlugin = addPgTableCondition(
  { schemaName: 'peer', tableName: 'contacts' },
  'afterNameAndId',
  ({ graphql: { GraphQLList, GraphQLString } }) => ({ type: new GraphQLList(GraphQLString) }),
  ([name, id], { sql, sqlTableAlias: contact }) =>
    sql`(${contact}.name, ${contact}.id) > (${sql.value(name)}::text, ${sql.value(id)}::uuid)`,
);

const peer = postgraphile({
  extends: [
    PostGraphileAmberPreset,
    // For its names and smart tags. Plain lists are cheaper than connections.
    makeV4Preset({ simpleCollections: 'only', disableDefaultMutations: true, dynamicJson: true }),
  ],
  plugins: [AfterNamePlugin],
  pgServices: [
    makePgService({
      connectionString: process.env.DATABASE_URL,
      schemas: ['peer'],
      pubsub: false,
      poolConfig: {
        max: 10,
        // Connections keep their prepared statements while the other servers take their turns.
        idleTimeoutMillis: 0,
        options:
          '-c role=ambit_peer -c jit=off -c work_mem=16MB -c gin_pending_list_limit=256kB -c plan_cache_mode=force_generic_plan',
      },
    }),
  ],
  grafast: { context: ({ node }) => ({ pgSettings: settingsFor(node.req.headers.authorization) }) },
  grafserv: { graphiql: false, websockets: false },
});

await peer.getSchema();
const server = createServer();
await peer.createServ(grafserv).addTo(server);
await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(`Peer is ready at http://127.0.0.1:${server.address().port}`);

await once(process, 'SIGTERM');
server.close();
server.closeAllConnections();
await peer.release();
// The pool belongs to the service, which the call above leaves open.
await Promise.all(peer.getResolvedPreset().pgServices.map((service) => service.release()));
