import { MODULES } from '../support/modules';
import { CREATE_USER, Organization, PASSWORD, unique } from '../support/organization';
import { runSql } from '../support/postgres';

const TENANT_TABLES = `SELECT format('%I.%I', table_schema, table_name) AS name
  FROM information_schema.columns WHERE column_name = 'organization_id' AND table_schema = current_schema()`;

/** An organization stocked with one of everything, all linked, so that any filter by one of its ids matches. */
export class Tenant {
  statuses = {};
  records = {};

  static async create() {
    const tenant = new Tenant();
    await tenant.stock();
    return tenant;
  }

  private async stock() {
    this.organization = await Organization.create();
    this.admin = this.organization.admin;
    this.id = (await this.admin.get('{ organization { id } }')).id;
    this.tables = (await runSql(TENANT_TABLES)).map((table) => table.name);
    this.role = await this.newRole();
    this.user = await this.newUser();
    // Contacts come first, because other modules link to them.
    for (const module of new Set(['CONTACTS', ...Object.keys(MODULES)])) {
      const [status] = await this.admin.get('query ($module: Module!) { statuses(module: $module) { id } }', {
        module,
      });
      this.statuses[module] = status.id;
      this.records[module] = await this.newRecord(module);
    }
    this.activity = await this.newActivity();
  }

  newRole() {
    return this.organization.role();
  }

  async newUser() {
    const email = `${unique('user')}@example.com`;
    const input = { firstName: 'Test', lastName: 'User', email, password: PASSWORD, roleId: this.role };
    return (await this.admin.get(CREATE_USER, { input })).id;
  }

  newRecord(module) {
    const { CONTACTS: contactId, DEALS: dealId } = this.records;
    const links = {
      AGENDA: { contactId },
      DEALS: { contactId },
      OFFERS: { dealId },
      PROJECTS: { clientIds: [contactId] },
      HR_PROFILES: { clientIds: [contactId] },
    };
    return this.admin.create(module, {
      statusId: this.statuses[module],
      assigneeIds: [this.user],
      ...links[module],
    });
  }

  async newActivity() {
    const input = { recordId: this.records.PROJECTS, kind: 'NOTE', body: 'A note' };
    return (
      await this.admin.get('mutation ($input: AddActivityInput!) { addActivity(input: $input) { id } }', {
        input,
      })
    ).id;
  }

  /** Every row that the database holds for this organization. */
  async rows() {
    const selects = this.tables.map(
      (table) => `SELECT '${table} ' || t::text AS row FROM ${table} t WHERE organization_id = $1`,
    );
    const own = "SELECT 'organizations ' || t::text AS row FROM organizations t WHERE id = $1";
    const rows = await runSql([own, ...selects].join(' UNION ALL '), [this.id]);
    return rows.map(({ row }) => row).sort();
  }
}
