import type { ModuleDefinition } from '../../../store/records/catalog';

export const contacts: ModuleDefinition = {
  key: 'CONTACTS',
  typeName: 'Contact',
  listName: 'contacts',
  description: 'A person or company that the organization deals with.',
  fields: {
    email: { kind: 'text', holds: 'email', description: 'E-mail address, as free text.' },
    phone: { kind: 'text', holds: 'phone', description: 'Phone number, as free text.' },
    companyName: { kind: 'text', description: 'The company that the contact belongs to.' },
    city: { kind: 'text', indexed: true, description: 'Where the contact is based.' },
  },
  statuses: {
    en: ['Lead', 'Customer', 'Former customer'],
    pl: ['Potencjalny klient', 'Klient', 'Były klient'],
  },
};
