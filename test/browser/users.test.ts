import { eventually } from '../support/eventually';
import {
  CREATE_USER,
  Organization,
  PASSWORD,
  unique,
  UPDATE_ROLE,
  UPDATE_USER,
} from '../support/organization';
import { createDatabase } from '../support/postgres';
import { startServer } from '../support/process';
import { chooseFromMenu, control, fill, follow, press, submitDialog, useBrowser } from './browser';

const { visit, signIn } = useBrowser();

test('a refused change says why, and changes nothing', async () => {
  const organization = await Organization.create();
  const page = await signIn(organization, organization.admin.email, '/users');

  await chooseFromMenu(page, 'First Founder', 'Change role');
  await fill(page.getByRole('dialog'), { Role: 'Manager' });
  await press(page, 'Save');

  expect(await page.getByRole('alert').innerText()).toContain('must keep one active administrator');
  expect(await organization.admin.get('{ me { role { name } } }')).toEqual({
    role: { name: 'Administrator' },
  });
});

test('deleting a user who owns records needs an heir', async () => {
  const organization = await Organization.create();
  const leaver = await organization.member(undefined, { firstName: 'Lea' });
  const id = await leaver.create('CONTACTS');
  const page = await signIn(organization, organization.admin.email, '/users');

  await chooseFromMenu(page, 'Lea User', 'Delete');
  await press(page, 'Delete');
  await page.getByText('This user owns records.').waitFor();
  await control(page, 'Transfer records to').fill('Found');
  await page.getByRole('option', { name: 'First Founder' }).click();
  await submitDialog(page, 'Delete');

  expect(await organization.admin.get(`{ record(id: "${id}") { assignees { id } } }`)).toEqual({
    assignees: [{ id: organization.admin.id }],
  });
});

test('a delegated manager is offered only the roles below their own', async () => {
  const organization = await Organization.create();
  const lead = await organization.role();
  await organization.member(await organization.role({ name: 'Junior', parentId: lead }), {
    firstName: 'June',
  });
  await organization.admin.get(UPDATE_ROLE, {
    id: lead,
    input: { advancedPermissions: ['MANAGE_SUBORDINATE_USERS'] },
  });
  const page = await signIn(organization, (await organization.member(lead)).email, '/users');

  await page.getByRole('button', { name: 'Actions for June User' }).waitFor();
  expect(await page.getByRole('button', { name: /^Actions for/ }).count()).toBe(1);
  await press(page, 'New user');
  const roles = control(page.getByRole('dialog'), 'Role').locator('option');
  await eventually(async () => expect(await roles.allInnerTexts()).toEqual(['Choose…', 'Junior']));
});

test('a founder signs up, switches to Polish, changes the password, and signs out', async () => {
  const page = await visit();
  await follow(page, 'Create an organization');
  await fill(page, {
    'Organization name': 'Example',
    'Short name': unique('org'),
    'First name': 'Ewa',
    'Last name': 'Example',
    'E-mail': 'ewa@example.com',
    Password: 'short',
  });
  await press(page, 'Create an organization');
  await page.getByText('Check the field “Password”.').waitFor();
  await fill(page, { Password: PASSWORD });
  await press(page, 'Create an organization');

  await press(page, 'Ewa Example');
  await page.getByRole('menuitem', { name: 'Personal settings' }).click();
  await fill(page, { Language: 'Polski' });
  await press(page.getByRole('region', { name: 'Your details' }), 'Save');
  await page.getByRole('link', { name: 'Szanse sprzedaży' }).waitFor();
  expect(await page.locator('html').getAttribute('lang')).toBe('pl');

  const passwords = page.getByRole('region', { name: 'Zmiana hasła' });
  await fill(passwords, { 'Obecne hasło': PASSWORD, 'Nowe hasło': 'krótkie' });
  await press(passwords, 'Zapisz');
  await passwords.getByText('Najmniejsza dozwolona liczba znaków to 12.').waitFor();
  await fill(passwords, { 'Nowe hasło': `${PASSWORD}!` });
  await press(passwords, 'Zapisz');
  await passwords.getByText('Zapisano').waitFor();
  expect(await control(passwords, 'Nowe hasło').inputValue()).toBe('');

  await press(page, 'Ewa Example');
  await page.getByRole('menuitem', { name: 'Wyloguj się' }).click();
  await page.getByRole('heading', { name: 'Zaloguj się' }).waitFor();
});

test("an invitation's link sets the password once", async () => {
  const server = await startServer({ DATABASE_URL: await createDatabase() });
  try {
    const organization = await Organization.create(server.url);
    await organization.admin.get(CREATE_USER, {
      input: {
        firstName: 'Ivy',
        lastName: 'Invited',
        email: 'ivy@example.com',
        roleId: organization.builtIn.DEFAULT_USER,
      },
    });
    const path = await eventually(() => /\/set-password#token=[\w-]+/.exec(server.output())[0]);

    for (const outcome of ['Ivy Invited', 'This link is wrong, used or expired.']) {
      const page = await visit(path, { baseURL: server.url });
      await fill(page, { Password: PASSWORD });
      await press(page, 'Save and sign in');
      await page.getByText(outcome).waitFor();
      expect(page.url().includes('token')).toBe(outcome !== 'Ivy Invited');
    }
  } finally {
    await server.stop();
  }
});

test('a user who is deactivated lands on the sign-in screen', async () => {
  const organization = await Organization.create();
  const member = await organization.member();
  const page = await signIn(organization, member.email);
  await organization.admin.get(UPDATE_USER, { id: member.id, input: { active: false } });

  await follow(page, 'Users');
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect(await page.getByRole('navigation').count()).toBe(0);
});
