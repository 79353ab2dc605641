import type { ModuleDefinition } from '../../../store/records/catalog';

export const deals: ModuleDefinition = {
  key: 'DEALS',
  typeName: 'Deal',
  listName: 'deals',
  description: 'A chance to sell.',
  isSales: true,
  fields: {
    amount: { kind: 'decimal', indexed: true, description: "What it is worth, in the record's currency." },
    closesOn: { kind: 'date', indexed: true, description: 'When it is expected to close.' },
    contact: {
      kind: 'link',
      target: 'CONTACTS',
      description: 'The buyer.',
      inverse: { name: 'deals', description: "The contact's deals that the caller may read." },
    },
  },
  statuses: { en: ['New', 'Negotiating', 'Won', 'Lost'], pl: ['Nowa', 'Negocjacje', 'Wygrana', 'Przegrana'] },
};
