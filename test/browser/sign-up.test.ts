import { Client } from '../support/client';
import { LOG_IN, PASSWORD, unique } from '../support/organization';
import { control, press, useBrowser } from './browser';

const { visit } = useBrowser();

test('a Polish sign-up starts in PLN', async () => {
  const page = await visit('/sign-up', { locale: 'pl-PL' });
  const [slug, email] = [unique('org'), 'ewa@example.com'];
  const typed = {
    organizationName: 'Przykład',
    slug,
    firstName: 'Ewa',
    lastName: 'Nowak',
    email,
    password: PASSWORD,
  };
  for (const [name, value] of Object.entries(typed)) await page.locator(`input[name=${name}]`).fill(value);
  expect(await control(page, 'Waluta').locator('option').first().innerText()).toBe('PLN – złoty polski');
  await press(page, 'Utwórz organizację');
  await page.locator('#content h1').waitFor();

  const { token } = await new Client().get(LOG_IN, {
    input: { organizationSlug: slug, email, password: PASSWORD },
  });
  expect(await new Client(token).get('{ salesSettings { currency } }')).toEqual({ currency: 'PLN' });
});

test('the currency follows the language until one is chosen', async () => {
  const page = await visit('/sign-up');
  expect(await control(page, 'Currency').inputValue()).toBe('EUR');
  await page.getByText('Polski', { exact: true }).click();
  expect(await control(page, 'Waluta').inputValue()).toBe('PLN');
  await control(page, 'Waluta').selectOption('CZK');
  await page.getByText('English', { exact: true }).click();
  expect(await control(page, 'Currency').inputValue()).toBe('CZK');
});
