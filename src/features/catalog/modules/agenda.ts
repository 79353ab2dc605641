import type { ModuleDefinition } from '../../../store/records/catalog';

export const agenda: ModuleDefinition = {
  key: 'AGENDA',
  typeName: 'AgendaEvent',
  listName: 'agendaEvents',
  description: 'A meeting, call or other event in the agenda.',
  startsPrivate: true,
  fields: {
    startsAt: { kind: 'dateTime', indexed: true, description: 'When it starts.' },
    endsAt: { kind: 'dateTime', description: 'When it ends.' },
    location: { kind: 'text', description: 'Where it takes place.' },
    contact: { kind: 'link', target: 'CONTACTS', description: 'Whom it is with.' },
  },
  statuses: { en: ['Planned', 'Done', 'Cancelled'], pl: ['Zaplanowane', 'Zakończone', 'Odwołane'] },
};
