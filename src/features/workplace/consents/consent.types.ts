import { ID, InputType, ObjectType } from 'type-graphql';
import { NonNull, Nullable } from '../../api/decorators';
import { DateTimeScalar } from '../../api/scalars';

const ABOUT = { name: 'Unique, without regard to case.', text: 'What a contact agrees to.' };

@ObjectType({ description: 'A consent text, such as a GDPR clause.' })
export class Clause {
  @NonNull(() => ID, "The clause's id.") id!: string;
  @NonNull(() => String, ABOUT.name) name!: string;
  @NonNull(() => String, ABOUT.text) text!: string;
}

@ObjectType({ description: "A contact's agreement to a clause." })
export class Consent {
  @NonNull(() => ID, "The consent's id.") id!: string;
  @NonNull(() => String, "The clause's text as it stood when the consent was given.") text!: string;
  @NonNull(() => DateTimeScalar, 'When it was given.') givenAt!: string;
  @Nullable(() => DateTimeScalar, 'When it was withdrawn, if it was.') withdrawnAt!: string | null;
}

@InputType({ description: 'A new clause.' })
export class CreateClauseInput {
  @NonNull(() => String, ABOUT.name) name!: string;
  @NonNull(() => String, ABOUT.text) text!: string;
}

@InputType({ description: 'Changes to a clause. Consents already given keep their text.' })
export class UpdateClauseInput {
  @Nullable(() => String, ABOUT.name) name?: string | null;
  @Nullable(() => String, ABOUT.text) text?: string | null;
}
