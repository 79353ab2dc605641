import type { ModuleDefinition } from '../../../store/records/catalog';

export const projects: ModuleDefinition = {
  key: 'PROJECTS',
  typeName: 'Project',
  listName: 'projects',
  description: 'A piece of work with clients, a team and timesheets.',
  clients: 'CONTACTS',
  startsPrivate: true,
  fields: {
    budget: { kind: 'decimal', indexed: true, description: "What it may cost, in the record's currency." },
    startsOn: { kind: 'date', indexed: true, description: 'Its first day.' },
    dueOn: { kind: 'date', indexed: true, description: 'When it should be finished.' },
  },
  statuses: { en: ['Planned', 'In progress', 'Finished'], pl: ['Planowany', 'W toku', 'Zakończony'] },
};
