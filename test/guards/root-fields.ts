import { execFileSync } from 'node:child_process';
import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  isInputObjectType,
  isLeafType,
  isRequiredArgument,
  isUnionType,
} from 'graphql';

const POST = `fetch(process.argv[1], { method: 'POST', headers: { 'content-type': 'application/json' }, body: process.argv[2] })
  .then((response) => response.text())
  .then((text) => process.stdout.write(text))`;

/** Jest needs the names of all tests before anything can be awaited, so a child process asks the server. */
function servedSchema() {
  const body = JSON.stringify({ query: getIntrospectionQuery() });
  const answer = execFileSync(
    process.execPath,
    ['-e', POST, `${process.env.TEST_SERVER_URL}/graphql`, body],
    {
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  return buildClientSchema(JSON.parse(answer).data);
}

/** The path of every ID among the inputs, however deep, such as `createDeal.input.contactId`. */
function idPaths(inputs, prefix, enclosing = []) {
  return inputs.flatMap((input) => {
    const type = getNamedType(input.type);
    const path = `${prefix}.${input.name}`;
    if (type.name === 'ID') return [path];
    if (!isInputObjectType(type) || enclosing.includes(type)) return [];
    return idPaths(Object.values(type.getFields()), path, [...enclosing, type]);
  });
}

/** Every plain field of the type, and of its nodes if it is a connection. */
function selection(wrappedType) {
  const type = getNamedType(wrappedType);
  if (isLeafType(type)) return '';
  if (isUnionType(type)) return '{ __typename }';
  const fields = Object.values(type.getFields())
    .filter((field) => !field.args.some(isRequiredArgument))
    .filter((field) => field.name === 'nodes' || isLeafType(getNamedType(field.type)))
    .map((field) => `${field.name} ${selection(field.type)}`);
  return `{ __typename ${fields.join(' ')} }`;
}

function describeField(operation, { name, args, type }) {
  const list = (format) => (args.length > 0 ? `(${args.map(format).join(', ')})` : '');
  const variables = list((arg) => `$${arg.name}: ${arg.type}`);
  const passed = list((arg) => `${arg.name}: $${arg.name}`);
  return {
    operation,
    name,
    args,
    idPaths: idPaths(args, name),
    selectsIds: /\bid\b/.test(selection(type)),
    document: `${operation} ${variables} { ${name}${passed} ${selection(type)} }`,
  };
}

export const schema = servedSchema();

/** Every query and mutation that the server offers. */
export const ROOT_FIELDS = [
  ...Object.values(schema.getQueryType().getFields()).map((field) => describeField('query', field)),
  ...Object.values(schema.getMutationType().getFields()).map((field) => describeField('mutation', field)),
];
