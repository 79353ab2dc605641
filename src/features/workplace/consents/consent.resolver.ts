import { Arg, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import type { RecordRow } from '../../../store/records/record-row';
import type { ConsentRow } from '../../../store/tables/consents';
import type { Context } from '../../api/context';
import type { Feature } from '../../api/feature';
import { anyMember, holderOf, rightToRecord } from '../../api/rules';
import { contacts } from '../../catalog/modules/contacts';
import { typesOf } from '../../records/per-module/module-types';
import { ClauseResolver } from './clause.resolver';
import { ClauseEntity, ConsentEntity } from './consent.entities';
import { giveConsent, withdrawConsent } from './consent.service';
import { Clause, Consent } from './consent.types';

@Resolver(() => typesOf(contacts.key).record)
class ContactConsentsResolver {
  @FieldResolver(() => [Consent], { description: 'Its consents, withdrawn ones included, latest first.' })
  consents(@Root() contact: RecordRow, @Ctx() { store }: Context): Promise<ConsentRow[]> {
    return store.consents.onRecord(contact.id);
  }
}

@Resolver(() => Consent)
class ConsentResolver {
  @FieldResolver(() => Clause, { description: 'The clause as it stands now.' })
  clause(@Root() consent: ConsentRow, @Ctx() { store }: Context): Promise<Clause | undefined> {
    return store.load(ClauseEntity, consent.clauseId);
  }

  @Mutation(() => Consent, {
    nullable: true,
    description:
      'Records a consent on a contact that the caller can edit. One that already stands for the same text is returned.',
  })
  giveConsent(
    @Arg('recordId', () => ID) recordId: string,
    @Arg('clauseId', () => ID) clauseId: string,
    @Ctx() { store }: Context,
  ): Promise<ConsentRow> {
    return store.write((transaction) => giveConsent(transaction, recordId, clauseId));
  }

  @Mutation(() => Consent, {
    nullable: true,
    description: 'Marks a consent as withdrawn, on a contact that the caller can edit.',
  })
  withdrawConsent(@Arg('id', () => ID) id: string, @Ctx() { store }: Context): Promise<ConsentRow> {
    return store.write((transaction) => withdrawConsent(transaction, id));
  }
}

const configurer = holderOf('CONFIGURE_CLAUSES');

export const consents: Feature = {
  entities: [ClauseEntity, ConsentEntity],
  resolvers: [ClauseResolver, ConsentResolver, ContactConsentsResolver],
  rules: {
    Query: { clauses: anyMember },
    Mutation: {
      createClause: configurer,
      updateClause: configurer,
      deleteClause: configurer,
      giveConsent: rightToRecord('edit'),
      withdrawConsent: rightToRecord('edit'),
    },
  },
};
