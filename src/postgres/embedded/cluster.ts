import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../operator-error';
import { type Account, chooseAccount, handOver, requireUserName, spawnAs } from './account';
import { type Binaries, prepareBinaries } from './binaries';
import { type DataDirectory, readIfPresent } from './data-directory';

const USER = 'ambit';
const DRAFT_PREFIX = 'postgres-draft-';

/** Everything needed to run PostgreSQL on a data directory. */
export interface Cluster {
  data: DataDirectory;
  binaries: Binaries;
  account: Account | undefined;
}

/** Creates the cluster on the first start, and checks it on later ones. */
export async function prepareCluster(data: DataDirectory): Promise<Cluster> {
  const account = chooseAccount(data.cluster);
  if (!account && !fs.existsSync(data.cluster)) requireUserName();
  const cluster = { data, account, binaries: prepareBinaries(account) };
  removeDrafts(data);
  if (!fs.existsSync(data.cluster)) await createCluster(cluster);
  checkVersion(cluster);

  // Copying a data directory loses the owner and the mode that PostgreSQL insists on.
  if (account && fs.statSync(data.cluster).uid !== account.uid) handOver(data.cluster, account);
  fs.chmodSync(data.cluster, 0o700);
  return cluster;
}

export function connectionUrl(data: DataDirectory, port: number): string {
  const password = readIfPresent(data.passwordFile)?.trim();
  if (!password) {
    throw new OperatorError(
      `The database password ${data.passwordFile} is missing. Restore it from a backup.`,
    );
  }
  return `postgres://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
}

/** Works in a draft folder and renames it last, so an interrupted first start leaves no half-made cluster. */
async function createCluster({ data, binaries, account }: Cluster): Promise<void> {
  const draft = fs.mkdtempSync(join(data.root, DRAFT_PREFIX));
  const password = randomBytes(24).toString('hex');
  for (const file of [data.passwordFile, join(draft, 'password')]) {
    fs.writeFileSync(file, password, { mode: 0o600, flush: true });
  }
  if (account) handOver(draft, account);

  const initdb = spawnAs({
    program: binaries.initdb,
    account,
    folder: draft,
    logFile: data.logFile,
    args: (folder) => [
      `--pgdata=${folder}/cluster`,
      `--pwfile=${folder}/password`,
      `--username=${USER}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale-provider=icu',
      '--icu-locale=und',
      '--locale=C',
      `--lc-ctype=${process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8'}`,
      '--no-instructions',
    ],
  });
  await once(initdb, 'exit');
  if (initdb.exitCode !== 0) {
    throw new OperatorError(`The embedded database could not be created. ${data.logFile} says why.`);
  }
  fs.renameSync(join(draft, 'cluster'), data.cluster);
  removeDrafts(data);
}

function removeDrafts({ root }: DataDirectory): void {
  for (const name of fs.readdirSync(root).filter((entry) => entry.startsWith(DRAFT_PREFIX))) {
    try {
      fs.rmSync(join(root, name), { recursive: true, force: true });
    } catch {
      // The initdb of a killed Ambit may still be writing here. The next call removes what is left.
    }
  }
}

function checkVersion({ data, binaries }: Cluster): void {
  const found = readIfPresent(join(data.cluster, 'PG_VERSION'))?.trim();
  if (found === String(binaries.majorVersion)) return;
  throw new OperatorError(
    found
      ? `${data.cluster} holds data of PostgreSQL ${found}, but this Ambit embeds PostgreSQL ` +
          `${binaries.majorVersion}. Use the Ambit that created it, or set AMBIT_DATA_DIR to another folder.`
      : `${data.cluster} is not a PostgreSQL data directory. Move it away, or set AMBIT_DATA_DIR to another folder.`,
  );
}
