import type { ModuleDefinition } from '../../../store/records/catalog';

export const campaigns: ModuleDefinition = {
  key: 'CAMPAIGNS',
  typeName: 'Campaign',
  listName: 'campaigns',
  description: 'A marketing campaign.',
  fields: {
    channel: { kind: 'text', description: 'Where it runs, such as e-mail or a trade fair.' },
    budget: { kind: 'decimal', indexed: true, description: "What it may cost, in the record's currency." },
    startsOn: { kind: 'date', indexed: true, description: 'Its first day.' },
    endsOn: { kind: 'date', description: 'Its last day.' },
  },
  statuses: { en: ['Planned', 'Running', 'Finished'], pl: ['Planowana', 'W toku', 'Zakończona'] },
};
