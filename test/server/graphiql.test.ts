import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildClientSchema, getIntrospectionQuery, parse, validate } from 'graphql';
import { exampleTabs } from '../../src/graphiql/examples';
import { Client } from '../support/client';

const get = (path) => fetch(new URL(path, process.env.TEST_SERVER_URL));

test('the page needs no token, and may load nothing from another site', async () => {
  const response = await get('/graphiql');
  const page = await response.text();
  const links = [...page.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, link]) => link);

  expect(response.status).toBe(200);
  expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
  expect(links.filter((link) => !/^(\/graphiql\/assets\/|data:)/.test(link))).toEqual([]);
  expect(links).toEqual(
    expect.arrayContaining([expect.stringMatching(/\.js$/), expect.stringMatching(/\.css$/)]),
  );
  expect(page).not.toMatch(/<script(?![^>]* src=)/);
});

test("every built asset is served, the editor's workers among them", async () => {
  const assets = readdirSync(join(__dirname, '../../dist/web/graphiql/assets'));
  expect(assets).toContainEqual(expect.stringMatching(/^graphql\.worker/));

  for (const asset of assets) {
    const response = await get(`/graphiql/assets/${asset}`);
    const text = await response.text();
    expect([asset, response.status]).toEqual([asset, 200]);
    if (asset.endsWith('.js')) expect(response.headers.get('content-type')).toContain('javascript');
    if (asset.endsWith('.css')) expect(text.match(/(url\(|@import\s*)["']?(https?:)?\/\/.{0,60}/)).toBeNull();
  }
});

test('the examples are valid against the schema', async () => {
  const { data } = await new Client().request(getIntrospectionQuery());
  const schema = buildClientSchema(data);

  expect(exampleTabs.length).toBeGreaterThan(2);
  expect(exampleTabs.flatMap(({ query }) => validate(schema, parse(query)))).toEqual([]);
});
