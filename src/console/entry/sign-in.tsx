import { useMutation, useQuery } from '@apollo/client/react';
import { Group, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { LogInDocument, SignUpOpenDocument } from '../generated/graphql';
import { useSession } from '../session/session';
import { useTexts } from '../texts/language';
import { Form, type Typed } from '../ui/form';
import { Page } from '../ui/page';
import { EmailInput, PasswordInput } from '../users/person-inputs';
import { EntryLink } from './entry-frame';

/** Shows at whatever address was asked for, which opens once the user is in. */
export function SignIn(): ReactNode {
  const t = useTexts();
  const { setToken } = useSession();
  const [logIn] = useMutation(LogInDocument);
  const signUpOpen = useQuery(SignUpOpenDocument).data?.signUpOpen;

  const submit = async (typed: Typed): Promise<void> => {
    const input = {
      organizationSlug: typed.text('slug'),
      email: typed.text('email'),
      password: typed.text('password'),
    };
    setToken((await logIn({ variables: { input } })).data?.logIn?.token ?? null);
  };

  return (
    <Page title={t.entry.signIn}>
      <Form
        onSubmit={submit}
        onDone={(form) => form.reset()}
        submitLabel={t.entry.signIn}
        explanations={{ UNAUTHENTICATED: t.entry.wrong }}
        wide
      >
        <OrganizationInput />
        <EmailInput autoComplete="username" />
        <PasswordInput name="password" label={t.users.password} required autoComplete="current-password" />
      </Form>
      <Group justify="space-between" gap="xs">
        <EntryLink to="/forgot-password">{t.entry.forgot}</EntryLink>
        {signUpOpen && <EntryLink to="/sign-up">{t.entry.signUp}</EntryLink>}
      </Group>
    </Page>
  );
}

export function OrganizationInput(): ReactNode {
  const { entry } = useTexts();
  return (
    <TextInput
      name="slug"
      label={entry.organization}
      placeholder={entry.slug}
      required
      autoCapitalize="none"
      spellCheck={false}
    />
  );
}
