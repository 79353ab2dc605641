import type { ModuleDefinition } from '../../../store/records/catalog';

export const offers: ModuleDefinition = {
  key: 'OFFERS',
  typeName: 'Offer',
  listName: 'offers',
  description: 'A priced proposal.',
  isSales: true,
  numbered: true,
  expiryField: 'validUntil',
  fields: {
    amount: { kind: 'decimal', indexed: true, description: "The price, in the record's currency." },
    validUntil: { kind: 'date', indexed: true, description: 'The last day on which it can be accepted.' },
    deal: {
      kind: 'link',
      target: 'DEALS',
      description: 'The deal that it belongs to.',
      inverse: { name: 'offers', description: "The deal's offers that the caller may read." },
    },
  },
  statuses: {
    en: ['Draft', 'Sent', 'Accepted', 'Rejected'],
    pl: ['Szkic', 'Wysłana', 'Przyjęta', 'Odrzucona'],
  },
};
