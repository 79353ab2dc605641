import { LOG_IN, Organization, PASSWORD, UPDATE_USER } from '../support/organization';
import { anonymous, CHANGE_PASSWORD, credentials, ME, NEW_PASSWORD } from './operations';

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

const logIn = (member, password) =>
  anonymous.outcome(LOG_IN, credentials(organization, member.email, password));

describe('changing one’s own password', () => {
  test('replaces it and ends the other sign-ins of that user only', async () => {
    const member = await organization.member();
    const elsewhere = await organization.logIn(member.email);

    expect(await member.get(CHANGE_PASSWORD, { currentPassword: PASSWORD, newPassword: NEW_PASSWORD })).toBe(
      true,
    );

    expect(await member.outcome(ME)).toBe('OK');
    expect(await elsewhere.outcome(ME)).toBe('UNAUTHENTICATED');
    expect(await organization.admin.outcome(ME)).toBe('OK');
    expect(await logIn(member, PASSWORD)).toBe('UNAUTHENTICATED');
    expect(await logIn(member, NEW_PASSWORD)).toBe('OK');
  });

  test.each([
    ['a wrong current password', 'not the password', NEW_PASSWORD, 'FORBIDDEN'],
    ['a new one of 11 characters', PASSWORD, 'p'.repeat(11), 'BAD_USER_INPUT'],
    ['a new one of 257 characters', PASSWORD, 'p'.repeat(257), 'BAD_USER_INPUT'],
  ])('with %s changes nothing', async (_, currentPassword, newPassword, code) => {
    const member = await organization.member();
    const elsewhere = await organization.logIn(member.email);

    expect(await member.outcome(CHANGE_PASSWORD, { currentPassword, newPassword })).toBe(code);

    expect(await elsewhere.outcome(ME)).toBe('OK');
    expect(await logIn(member, PASSWORD)).toBe('OK');
  });

  test('leaves no sign-in with the old password alive, even a simultaneous one', async () => {
    const member = await organization.member();
    const signInUntilRefused = async () => {
      const sessions = [];
      for (;;) {
        const session = await organization.logIn(member.email).catch(() => null);
        if (!session) return sessions;
        sessions.push(session);
        if (sessions.length === 100) return sessions;
      }
    };

    const [, ...batches] = await Promise.all([
      member.get(CHANGE_PASSWORD, { currentPassword: PASSWORD, newPassword: NEW_PASSWORD }),
      signInUntilRefused(),
      signInUntilRefused(),
    ]);

    const outcomes = await Promise.all(batches.flat().map((session) => session.outcome(ME)));
    expect(outcomes).not.toContain('OK');
    expect(await member.outcome(ME)).toBe('OK');
  });
});

describe('a password set by an administrator', () => {
  test('replaces the old one and ends every sign-in of the user', async () => {
    const member = await organization.member();

    await organization.admin.get(UPDATE_USER, { id: member.id, input: { password: NEW_PASSWORD } });

    expect(await member.outcome(ME)).toBe('UNAUTHENTICATED');
    expect(await logIn(member, PASSWORD)).toBe('UNAUTHENTICATED');
    expect(await logIn(member, NEW_PASSWORD)).toBe('OK');
  });

  test('for themselves ends only their other sign-ins', async () => {
    const admin = await organization.member(organization.builtIn.ADMINISTRATOR);
    const elsewhere = await organization.logIn(admin.email);

    await admin.get(UPDATE_USER, { id: admin.id, input: { password: NEW_PASSWORD } });

    expect(await admin.outcome(ME)).toBe('OK');
    expect(await elsewhere.outcome(ME)).toBe('UNAUTHENTICATED');
  });

  test('is not kept when the rest of the change is refused', async () => {
    const member = await organization.member();
    const input = { password: NEW_PASSWORD, email: organization.admin.email };

    expect(await organization.admin.outcome(UPDATE_USER, { id: member.id, input })).toBe('CONFLICT');

    expect(await member.outcome(ME)).toBe('OK');
    expect(await logIn(member, PASSWORD)).toBe('OK');
  });
});
