import 'reflect-metadata';
import { databaseSchema } from './src/cli/database';
import { createDataSource } from './src/postgres/pool/data-source';

/** For TypeORM's own command line: `DATABASE_URL=... npx typeorm -d dist/ormconfig.js schema:log`. */
export default createDataSource(process.env.DATABASE_URL, databaseSchema);
