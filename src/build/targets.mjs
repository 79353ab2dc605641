/** Each is a folder of src with an index.html and a tsconfig.json. It is built into dist/web/<name>. */
export const webApps = ['graphiql'];

const sharedInputs = ['package-lock.json', 'src/build'];

/** What is built: from which files, into which, and by which Node script. */
export const targets = [
  {
    name: 'server',
    inputs: [...sharedInputs, 'package.json', 'tsconfig.json', 'ormconfig.ts', 'migrations', 'src', 'bench'],
    except: [...webApps.map((app) => `src/${app}`), 'bench/node_modules'],
    outputs: ['dist/src', 'dist/migrations'],
    // Checking types would make the first start several times slower. `npm run typecheck` does that.
    command: ['node_modules/typescript/bin/tsc', '--noCheck'],
  },
  ...webApps.map((app) => ({
    name: app,
    inputs: [...sharedInputs, `src/${app}`],
    except: [],
    outputs: [`dist/web/${app}`],
    command: ['src/build/bundle.mjs', app],
  })),
];
