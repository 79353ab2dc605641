import { useQuery } from '@apollo/client/react';
import {
  NativeSelect,
  PasswordInput as MaskedInput,
  type PasswordInputProps,
  SimpleGrid,
  TextInput,
  type TextInputProps,
} from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type ListedUserFragment, type PersonFragment, UsersDocument } from '../generated/graphql';
import { fullName } from '../texts/formats';
import { LANGUAGES, useTexts } from '../texts/language';
import type { Typed } from '../ui/form';
import { type PickerProps, SearchSelect } from '../ui/search';

export function NameInputs({ person }: { person?: PersonFragment }): ReactNode {
  const { users } = useTexts();
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
      <TextInput
        name="firstName"
        label={users.firstName}
        defaultValue={person?.firstName}
        required
        data-autofocus
      />
      <TextInput name="lastName" label={users.lastName} defaultValue={person?.lastName} required />
    </SimpleGrid>
  );
}

export const typedName = (typed: Typed): Omit<PersonFragment, 'id'> => ({
  firstName: typed.text('firstName'),
  lastName: typed.text('lastName'),
});

/** Not of type `email`: browsers refuse addresses in other scripts that the server takes. */
export function EmailInput(props: TextInputProps): ReactNode {
  return (
    <TextInput
      name="email"
      label={useTexts().users.email}
      inputMode="email"
      autoCapitalize="none"
      spellCheck={false}
      required
      {...props}
    />
  );
}

export function PasswordInput(props: PasswordInputProps): ReactNode {
  return (
    <MaskedInput visibilityToggleButtonProps={{ 'aria-label': useTexts().users.showPassword }} {...props} />
  );
}

export function NewPasswordInput(props: PasswordInputProps): ReactNode {
  const { users } = useTexts();
  return (
    <PasswordInput
      name="password"
      label={users.password}
      description={users.passwordHint}
      autoComplete="new-password"
      {...props}
    />
  );
}

/** A language that was set through the API stays on offer. */
export function LanguageSelect({ current }: { current: string }): ReactNode {
  const others = LANGUAGES.some(({ value }) => value === current) ? [] : [current];
  return (
    <NativeSelect
      name="language"
      label={useTexts().users.language}
      data={[...LANGUAGES, ...others]}
      defaultValue={current}
    />
  );
}

export function UserPicker({
  offers,
  ...picker
}: PickerProps & { offers?: (user: ListedUserFragment) => boolean }): ReactNode {
  const [search, setSearch] = useState('');
  const { data, previousData } = useQuery(UsersDocument, {
    variables: { filter: { search: search || undefined } },
  });
  const users = (data ?? previousData)?.users?.nodes.filter((user) => offers?.(user) ?? true) ?? [];
  return (
    <SearchSelect
      {...picker}
      options={users.map((user) => ({ value: user.id, label: fullName(user) }))}
      onSearch={setSearch}
    />
  );
}

export function HeirPicker({ leaverId }: { leaverId: string }): ReactNode {
  return (
    <UserPicker
      name="transferTo"
      label={useTexts().users.transferTo}
      offers={({ id, permissions }) => permissions.transferTo && id !== leaverId}
    />
  );
}
