import { ID, InputType, ObjectType } from 'type-graphql';
import { NonNull, Nullable } from '../../api/decorators';

@ObjectType({ description: 'A tenant. Nothing of one is ever visible to another.', simpleResolvers: true })
export class Organization {
  @NonNull(() => ID, "The organization's id.")
  id!: string;

  @NonNull(() => String, 'The name that its members see.')
  name!: string;

  @NonNull(() => String, 'What members type at sign-in: lower-case letters, digits and hyphens.')
  slug!: string;

  @NonNull(() => String, "A BCP 47 tag, at first its founder's. With `pl`, text sorts as in Polish.")
  language!: string;

  @Nullable(
    () => String,
    "Such as Europe/Warsaw. It decides months in totals, an offer's day, and imported times with no offset.",
  )
  timeZone!: string | null;
}

@InputType({ description: 'A new organization and its first administrator.' })
export class SignUpInput {
  @NonNull(() => String, "The organization's name.")
  organizationName!: string;

  @NonNull(
    () => String,
    'What members will type at sign-in: up to 63 lower-case letters, digits and hyphens.',
  )
  slug!: string;

  @NonNull(() => String, "The founder's first name.")
  firstName!: string;

  @NonNull(() => String, "The founder's last name.")
  lastName!: string;

  @NonNull(() => String, "The founder's e-mail address.")
  email!: string;

  @NonNull(() => String, '12 to 256 characters.')
  password!: string;

  @Nullable(
    () => String,
    'A BCP 47 tag; `en` if left out. With `pl`, the first roles and statuses get Polish names.',
  )
  language?: string | null;

  @Nullable(() => String, 'The ISO 4217 code that amounts are in; `EUR` if left out, whatever the language.')
  currency?: string | null;
}
