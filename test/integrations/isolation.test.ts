import { Client } from '../support/client';
import { Organization } from '../support/organization';
import { addWebhook, integrate } from './operations';

test("a key, an export and a webhook carry their own organization's records, and no other's", async () => {
  const [own, other] = await Promise.all([Organization.create(), Organization.create()]);
  const integration = await integrate(own.admin, own.builtIn.MANAGER);
  // The shared server refuses loopback addresses, so deliveries are logged and nothing is sent.
  const webhook = await addWebhook(own.admin, integration, {
    url: `${own.admin.url}/unused`,
  });
  const foreignId = await other.admin.create('CONTACTS');
  const ownId = await own.admin.create('CONTACTS');
  const key = new Client(integration.token);

  expect(await key.get('{ contacts { nodes { id } } }')).toEqual({ nodes: [{ id: ownId }] });
  expect(await key.get(`{ record(id: "${foreignId}") { id } }`)).toBeNull();

  for (const { token, url } of [key, own.admin]) {
    const answer = await fetch(`${url}/export/contacts.csv`, {
      headers: { authorization: `Bearer ${token}` },
    });
    const file = await answer.text();
    expect([file.includes(ownId), file.includes(foreignId)]).toEqual([true, false]);
  }

  const deliveries = `{ webhook(id: "${webhook.id}") { deliveries { totalCount } } }`;
  expect(await own.admin.get(deliveries)).toEqual({ deliveries: { totalCount: 1 } });
  expect(await other.admin.get(deliveries)).toBeNull();
});
