const describeModule = (module: string, type: string, list: string, hasTeam = false) => ({
  module,
  type,
  list,
  hasTeam,
  /** Takes `$input`. */
  create: `mutation ($input: Create${type}Input!) { create${type}(input: $input) { id } }`,
  /** Takes `$id`, `$input` and optionally `$expectedVersion`. */
  update: `mutation ($id: ID!, $input: Update${type}Input!, $expectedVersion: Int) {
    update${type}(id: $id, input: $input, expectedVersion: $expectedVersion) { id version }
  }`,
});

export const MODULES = {
  AGENDA: describeModule('AGENDA', 'AgendaEvent', 'agendaEvents'),
  CONTACTS: describeModule('CONTACTS', 'Contact', 'contacts'),
  CAMPAIGNS: describeModule('CAMPAIGNS', 'Campaign', 'campaigns'),
  PROJECTS: describeModule('PROJECTS', 'Project', 'projects', true),
  HR_PROFILES: describeModule('HR_PROFILES', 'HrProfile', 'hrProfiles', true),
  DEALS: describeModule('DEALS', 'Deal', 'deals'),
  OFFERS: describeModule('OFFERS', 'Offer', 'offers'),
};
