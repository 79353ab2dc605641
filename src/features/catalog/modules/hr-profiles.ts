import type { ModuleDefinition } from '../../../store/records/catalog';

export const hrProfiles: ModuleDefinition = {
  key: 'HR_PROFILES',
  typeName: 'HrProfile',
  listName: 'hrProfiles',
  description: 'A recruitment for one post. Like a project, it has clients, a team and timesheets.',
  clients: 'CONTACTS',
  startsPrivate: true,
  fields: {
    jobTitle: { kind: 'text', description: 'The title of the post.' },
    location: { kind: 'text', description: 'Where the work is.' },
    salary: { kind: 'decimal', indexed: true, description: "The pay on offer, in the record's currency." },
    startsOn: { kind: 'date', indexed: true, description: 'When the post should be taken up.' },
  },
  statuses: { en: ['Open', 'Interviewing', 'Filled'], pl: ['Otwarta', 'Rozmowy', 'Obsadzona'] },
};
