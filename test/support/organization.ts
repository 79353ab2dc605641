import { randomUUID } from 'node:crypto';
import { Client } from './client';
import { MODULES } from './modules';

export const PASSWORD = 'correct horse battery';

export const SIGN_UP = 'mutation ($input: SignUpInput!) { signUp(input: $input) { token user { id } } }';
export const LOG_IN = 'mutation ($input: LogInInput!) { logIn(input: $input) { token user { id } } }';
export const CREATE_ROLE = 'mutation ($input: CreateRoleInput!) { createRole(input: $input) { id } }';
export const UPDATE_ROLE = `mutation ($id: ID!, $input: UpdateRoleInput!, $cascade: Boolean) {
  updateRole(id: $id, input: $input, cascade: $cascade) { id }
}`;
export const CREATE_USER = 'mutation ($input: CreateUserInput!) { createUser(input: $input) { id } }';
export const UPDATE_USER =
  'mutation ($id: ID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { id } }';
export const DELETE_USER =
  'mutation ($id: ID!, $transferTo: ID) { deleteUser(id: $id, transferTo: $transferTo) }';

export const unique = (prefix: string) => `${prefix}-${randomUUID().slice(0, 13)}`;

/** A signed-in user. */
export class Member extends Client {
  constructor(
    readonly id: string,
    readonly email: string,
    token: string,
    url: string,
  ) {
    super(token, url);
  }

  /** Creates a record and returns its id. */
  async create(module: string, input = {}) {
    const record = await this.get(MODULES[module].create, { input: { name: unique('record'), ...input } });
    return record.id;
  }
}

/** A tenant of the test's own, so tests share a server without sharing data. */
export class Organization {
  private constructor(
    readonly slug: string,
    readonly admin: Member,
    /** Ids of the built-in roles: `ADMINISTRATOR`, `MANAGER`, `DEFAULT_USER`. */
    readonly builtIn: Record<string, string>,
  ) {}

  static async create(url = process.env.TEST_SERVER_URL) {
    const slug = unique('org');
    const email = 'founder@example.com';
    const { token, user } = await new Client(undefined, url).get(SIGN_UP, {
      input: {
        organizationName: slug,
        slug,
        firstName: 'First',
        lastName: 'Founder',
        email,
        password: PASSWORD,
      },
    });
    const admin = new Member(user.id, email, token, url);
    const roles = await admin.get('{ roles { id builtIn } }');
    return new Organization(slug, admin, Object.fromEntries(roles.map((role) => [role.builtIn, role.id])));
  }

  /** Creates a role and returns its id. */
  async role(input = {}) {
    const role = await this.admin.get(CREATE_ROLE, { input: { name: unique('role'), ...input } });
    return role.id;
  }

  /** Creates a user and signs them in. */
  async member(roleId = this.builtIn.DEFAULT_USER, overrides = {}) {
    const email = `${unique('user')}@example.com`;
    const input = { firstName: 'Test', lastName: 'User', email, password: PASSWORD, roleId, ...overrides };
    await this.admin.get(CREATE_USER, { input });
    return this.logIn(input.email, input.password);
  }

  /** A user in a new role that has these module permissions. */
  async memberWith(...permissions) {
    return this.member(await this.role({ permissions }));
  }

  async logIn(email: string, password = PASSWORD) {
    const { token, user } = await new Client(undefined, this.admin.url).get(LOG_IN, {
      input: { organizationSlug: this.slug, email, password },
    });
    return new Member(user.id, email, token, this.admin.url);
  }
}
