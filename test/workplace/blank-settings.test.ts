import { Organization } from '../support/organization';
import { UPDATE_EMAIL } from './operations';

test('a sender name or a reply address is trimmed, and a blank one is no value', async () => {
  const { admin } = await Organization.create();
  const save = (senderName, replyTo) => admin.get(UPDATE_EMAIL, { input: { senderName, replyTo } });

  expect(await save(' Desk ', ' desk@example.com ')).toMatchObject({
    senderName: 'Desk',
    replyTo: 'desk@example.com',
  });
  expect(await save(' ', '')).toMatchObject({ senderName: null, replyTo: null });
});
