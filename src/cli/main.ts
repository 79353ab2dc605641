#!/usr/bin/env node
import 'reflect-metadata';
import { Command } from 'commander';
import { Refusal } from '../access/refusal';
import { OperatorError } from '../database/operator-error';
import { applyRoles, exportRoles, type RolesOptions } from './roles';
import { serve } from './serve';
import { readSettings } from './settings';

const program = new Command('ambit').description(
  'A GraphQL backend in which roles decide who sees and changes what.',
);

program
  .command('serve')
  .description('migrate the database, then serve the API')
  .action(() => serve(readSettings(process.env)));

const ORGANIZATION = ['-o, --organization <slug>', 'needed if there are several'] as const;

const roles = program.command('roles').description("keep an organization's roles as a YAML file");

roles
  .command('export')
  .description('print the roles')
  .option(...ORGANIZATION)
  .action((options: RolesOptions) => exportRoles(readSettings(process.env), options));

roles
  .command('apply')
  .description('create and update the roles of a file, all or nothing, and print what changes')
  .argument('<file>', 'a roles file, or - for standard input')
  .option(...ORGANIZATION)
  .option('--dry-run', 'print the changes, and save nothing')
  .action((file: string, options: RolesOptions) => applyRoles(readSettings(process.env), file, options));

program.parseAsync().catch((error: unknown) => {
  console.error(
    error instanceof OperatorError || error instanceof Refusal ? `ambit: ${error.message}` : error,
  );
  process.exitCode = 1;
});
