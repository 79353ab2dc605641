/** For each kind of field two values as the API returns them; the first sorts lower. */
const SAMPLES = {
  text: ['Alder 10', 'Birch 20'],
  // As text, these would sort the other way round.
  decimal: ['987.65', '12345.10'],
  date: ['2031-02-28', '2032-02-29'],
  dateTime: ['2031-03-04T09:30:00.000Z', '2031-03-04T09:30:00.250Z'],
};

const KINDS = {
  AGENDA: { startsAt: 'dateTime', endsAt: 'dateTime', location: 'text' },
  CONTACTS: { email: 'text', phone: 'text', companyName: 'text', city: 'text' },
  CAMPAIGNS: { channel: 'text', budget: 'decimal', startsOn: 'date', endsOn: 'date' },
  PROJECTS: { budget: 'decimal', startsOn: 'date', dueOn: 'date' },
  HR_PROFILES: { jobTitle: 'text', location: 'text', salary: 'decimal', startsOn: 'date' },
  DEALS: { amount: 'decimal', closesOn: 'date' },
  OFFERS: { amount: 'decimal', validUntil: 'date' },
};

/** Every module's own fields, links aside. */
export const OWN_FIELDS = Object.entries(KINDS).flatMap(([module, kinds]) =>
  Object.entries(kinds).map(([field, kind]) => ({
    module,
    field,
    kind,
    low: SAMPLES[kind][0],
    high: SAMPLES[kind][1],
    sortField: field.replace(/[A-Z]/g, '_$&').toUpperCase(),
  })),
);

/** `reverse` is the list on the target that leads back. */
export const LINKS = [
  { module: 'AGENDA', field: 'contact', target: 'CONTACTS' },
  { module: 'DEALS', field: 'contact', target: 'CONTACTS', reverse: 'deals' },
  { module: 'OFFERS', field: 'deal', target: 'DEALS', reverse: 'offers' },
];

export const ownFieldsOf = (module: string) => OWN_FIELDS.filter((own) => own.module === module);

export const sampleValues = (module: string, which: 'low' | 'high') =>
  Object.fromEntries(ownFieldsOf(module).map((own) => [own.field, own[which]]));

export const restrictableFields = (module: string) => [
  'description',
  'status',
  ...[...OWN_FIELDS, ...LINKS].filter((own) => own.module === module).map((own) => own.field),
];
