import { addWebhook, integrate, ROTATE_KEY } from '../integrations/operations';
import { Organization } from '../support/organization';
import { press, submitDialog, useBrowser } from './browser';

const { signIn } = useBrowser();

test('whoever took over an integration sees where a paused webhook points, and resumes it', async () => {
  const organization = await Organization.create();
  const { admin, builtIn } = organization;
  const former = await organization.member(builtIn.ADMINISTRATOR);
  const integration = await integrate(former, builtIn.DEFAULT_USER);
  const { id } = await addWebhook(former, integration, { url: 'http://127.0.0.1:1/hook' });
  await admin.get(ROTATE_KEY, { id: integration.id });

  const page = await signIn(organization, admin.email, '/integrations');
  await page.getByText('Paused: someone else has taken over').waitFor();
  await press(page, 'Resume');
  await page.getByRole('dialog').getByText('http://127.0.0.1:1/hook').waitFor();
  await submitDialog(page, 'Resume');

  await page.getByText('Paused:').waitFor({ state: 'detached' });
  expect(await admin.get(`{ webhook(id: "${id}") { paused } }`)).toEqual({ paused: false });
});
