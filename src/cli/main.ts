#!/usr/bin/env node
import 'reflect-metadata';
import { Command } from 'commander';
import { OperatorError } from '../database/operator-error';
import { serve } from './serve';
import { readSettings } from './settings';

const program = new Command('ambit').description(
  'A GraphQL backend in which roles decide who sees and changes what.',
);

program
  .command('serve')
  .description('migrate the database, then serve the API')
  .action(() => serve(readSettings(process.env)));

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof OperatorError ? `ambit: ${error.message}` : error);
  process.exitCode = 1;
});
