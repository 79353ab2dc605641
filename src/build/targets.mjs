/** Each is a folder of src with an index.html and a tsconfig.json. It is built into dist/web/<name>. */
export const webApps = ['graphiql', 'console'];

const sharedInputs = ['package-lock.json', 'src/build'];

export const CONSOLE_TYPES = 'src/console/generated';
export const CLIENT_SCHEMA = 'src/client/generated';

// A target says what is built: from which files, into which, and by which Node script.

export const server = {
  name: 'server',
  inputs: [...sharedInputs, 'package.json', 'tsconfig.json', 'ormconfig.ts', 'migrations', 'src', 'bench'],
  except: [...webApps.map((app) => `src/${app}`), 'src/client', 'bench/node_modules'],
  outputs: ['dist/src', 'dist/migrations'],
  // Checking types would make the first start several times slower. `npm run typecheck` does that.
  command: ['node_modules/typescript/bin/tsc', '--noCheck'],
};

export const targets = [
  server,
  {
    name: 'console types',
    inputs: [...sharedInputs, 'schema.graphql', 'src/console/operations'],
    except: [],
    outputs: [CONSOLE_TYPES],
    command: ['src/build/console-types.mjs'],
  },
  {
    name: 'client schema',
    inputs: [...sharedInputs, 'schema.graphql'],
    except: [],
    outputs: [CLIENT_SCHEMA],
    command: ['src/build/client-schema.mjs'],
  },
  {
    name: 'client',
    inputs: [...sharedInputs, 'src/client'],
    except: [],
    outputs: ['dist/client'],
    command: ['node_modules/typescript/bin/tsc', '--noCheck', '--project', 'src/client'],
  },
  ...webApps.map((app) => ({
    name: app,
    inputs: [...sharedInputs, `src/${app}`],
    except: [],
    outputs: [`dist/web/${app}`],
    command: ['src/build/bundle.mjs', app],
  })),
];
