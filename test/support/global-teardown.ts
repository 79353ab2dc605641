export default async function globalTeardown() {
  const { server, postgres } = globalThis.testServices;
  await server.stop();
  await postgres.stop();

  // No input may cause an internal error, so one in the shared server's log fails the run. So does a warning of Node's.
  const faults = server
    .output()
    .split('\n')
    .filter((line) => /"level":"error"|^\(node:\d+\) .*Warning/.test(line));
  if (faults.length > 0)
    throw new Error(`The server logged internal errors:\n${faults.slice(0, 5).join('\n')}`);
}
