import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { errorCodes, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { assertInputObjectType, coerceInputValue } from 'graphql';
import { badInput, Refusal } from '../access/refusal';
import { quoted } from '../access/text';
import type { RecordModule } from '../database/records/catalog';
import type { RecordFilter } from '../database/records/record-filter';
import { Turns } from '../database/turns';
import { Context, type Services } from '../features/api/context';
import { isKnownEncoding } from '../features/csv/encoding';
import { exportCsv } from '../features/csv/export';
import { demandImport, importCsv } from '../features/csv/import';
import { InvalidFile } from '../features/csv/import-errors';
import { readExportOptions, readImportOptions } from '../features/csv/options';
import { MAX_IMPORT_BYTES, tooLarge } from '../features/csv/sheet';
import { catalog } from '../features/records/modules';
import { callerOf } from './caller';
import { logFault } from './errors';
import { answerFailure } from './http-errors';
import { checkNesting } from './limits/request-shape';
import { createSchema } from './schema';

interface ListRoute {
  Params: { list: string };
  Querystring: Record<string, unknown>;
  Body: Buffer | undefined;
}

/** Larger imports take turns, since each holds its rows in memory, and a connection for seconds. */
const SMALL_IMPORT_BYTES = 2 ** 20;

function moduleListedAs(name: string, suffix = ''): RecordModule {
  const module = catalog.modules.find(({ listName }) => listName + suffix === name);
  if (module) return module;
  const names = catalog.modules.map(({ listName }) => listName + suffix);
  throw new Refusal('NOT_FOUND', `There is no list ${quoted(name)}. There are: ${names.join(', ')}.`);
}

/** Takes what the list's `filter` argument takes as a variable. */
function readFilter(module: RecordModule, json: string | undefined): RecordFilter | undefined {
  if (json === undefined) return undefined;
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch {
    throw badInput('"filter" must be JSON, such as {"name":{"contains":"a"}}, encoded for a URL.');
  }
  checkNesting(given, 'A filter');
  const type = assertInputObjectType(createSchema().getType(`${module.typeName}Filter`));
  return coerceInputValue(given, type, (path, _value, { message }) => {
    throw badInput(`"${['filter', ...path].join('.')}" is not valid: ${message}`);
  }) as RecordFilter | undefined;
}

/** Many clients claim UTF-8 for whatever they send, and real UTF-8 is recognized anyway. */
function declaredEncoding({ headers }: FastifyRequest): string | undefined {
  const charset = /;\s*charset="?([\w-]+)/i.exec(headers['content-type'] ?? '')?.[1];
  return charset && isKnownEncoding(charset) && !/^utf-?8$/i.test(charset) ? charset : undefined;
}

function answerError(thrown: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (thrown instanceof InvalidFile)
    return reply.code(422).send({ errors: thrown.errors, ...(thrown.moreErrors && { moreErrors: true }) });
  return answerFailure(
    thrown instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE ? tooLarge() : thrown,
    request,
    reply,
  );
}

function serveExport(app: FastifyInstance): void {
  app.get<ListRoute>('/export/:list', { exposeHeadRoute: false }, async (request, reply) => {
    const context = await request.openContext();
    const { actor } = context.store;
    const module = moduleListedAs(request.params.list, '.csv');
    actor.requireOpen(module.key);
    const options = readExportOptions(request.query);
    const pieces = exportCsv(context, module, { ...options, filter: readFilter(module, options.filter) });

    // Until the first piece is in hand, a failure can still have a status. After it, Fastify breaks the connection.
    const { value: first } = await pieces.next();
    const file = Readable.from(pieces, { objectMode: false });
    file.unshift(first);
    file.on('error', (error) => logFault(request.log, [error]));
    return reply
      .type('text/csv; charset=utf-8')
      .header('content-disposition', `attachment; filename="${module.listName}.csv"`)
      .send(file);
  });
}

function serveImport(app: FastifyInstance, services: Services): void {
  const largeImports = new Turns(1);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  app.post<ListRoute>(
    '/import/:list',
    {
      bodyLimit: MAX_IMPORT_BYTES,
      // Nobody who may not import gets to fill the server's memory with a body.
      async preParsing(request) {
        const { store } = await request.openContext();
        demandImport(store, moduleListedAs(request.params.list));
        readImportOptions(request.query);
        if (/^multipart\//i.test(request.headers['content-type'] ?? ''))
          throw badInput('Send the file itself as the body, not a form. With curl, use --data-binary @file.');
        // The type says nothing else of use, and Fastify would refuse a malformed one.
        const charset = declaredEncoding(request);
        request.raw.headers['content-type'] = charset ? `text/csv; charset=${charset}` : 'text/csv';
      },
    },
    (request) => {
      const file = request.body ?? Buffer.alloc(0);
      const charset = declaredEncoding(request);
      // Some HTTP libraries claim ISO 8859-1 for whatever they send. UTF-16 can be valid UTF-8 by chance.
      const credible = /^utf/i.test(charset ?? '') || !isUtf8(file);
      const options = { encoding: credible ? charset : undefined, ...readImportOptions(request.query) };
      const run = async (): Promise<object> => {
        // The token may have ended during the upload, or the wait.
        const { store } = await Context.open(services, callerOf(request));
        return importCsv(store, moduleListedAs(request.params.list), file, options);
      };
      return file.length <= SMALL_IMPORT_BYTES ? run() : largeImports.take(run);
    },
  );
}

export async function serveCsv(app: FastifyInstance, services: Services): Promise<void> {
  await app.register((scope, _options, done) => {
    scope.setErrorHandler(answerError);
    scope.addHook('onRequest', (_request, reply, next) => {
      reply.header('cache-control', 'no-store').header('x-content-type-options', 'nosniff');
      next();
    });
    serveExport(scope);
    serveImport(scope, services);
    done();
  });
}
