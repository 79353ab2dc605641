/** Empty, or a proxy's prefix such as `/crm`. This script is in `graphiql/assets` below it. */
export const SERVER_PATH = new URL(import.meta.url).pathname.split('/').slice(0, -3).join('/');
