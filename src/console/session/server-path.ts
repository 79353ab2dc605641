/**
 * Where the browser finds the server: empty, or a proxy's prefix such as `/crm`. Only the browser can tell, and it
 * fetched this script from `console/assets` below that.
 */
export const SERVER_PATH = new URL(import.meta.url).pathname.split('/').slice(0, -3).join('/');
