import type { ModuleDefinition } from '../../../store/records/catalog';

export const projects: ModuleDefinition = {
  key: 'PROJECTS',
  typeName: 'Project',
  listName: 'projects',
  description: 'A piece of work with clients, a team and timesheets.',
  clients: 'CONTACTS',
  startsPrivate: true,
  fields: {
    budget: { kind: 'decimal', description: "What it may cost, in the record's currency." },
    startsOn: { kind: 'date', description: 'Its first day.' },
    dueOn: { kind: 'date', description: 'When it should be finished.' },
  },
  statuses: { en: ['Planned', 'In progress', 'Finished'], pl: ['Planowany', 'W toku', 'Zakończony'] },
};
