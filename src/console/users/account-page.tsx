import { useMutation } from '@apollo/client/react';
import { PasswordInput, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { ChangePasswordDocument, UpdateMeDocument } from '../generated/graphql';
import { useViewer } from '../session/viewer';
import { useTexts } from '../texts/language';
import { Form } from '../ui/form';
import { Page, Section } from '../ui/page';
import { LanguageSelect, NameInputs, NewPasswordInput, typedName } from './person-inputs';

export function AccountPage(): ReactNode {
  const { account } = useTexts();
  const { me } = useViewer();
  const [updateMe] = useMutation(UpdateMeDocument);
  const [changePassword] = useMutation(ChangePasswordDocument);
  return (
    <Page title={account.title}>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section title={account.details} lead={me.email}>
          <Form
            onSubmit={(typed) =>
              updateMe({ variables: { input: { ...typedName(typed), language: typed.text('language') } } })
            }
          >
            <NameInputs person={me} />
            <LanguageSelect current={me.language} />
          </Form>
        </Section>
        <Section title={account.changePassword} lead={account.endsOthers}>
          <Form
            explanations={{ FORBIDDEN: account.wrongPassword }}
            onSubmit={(typed) =>
              changePassword({
                variables: { current: typed.text('current'), new: typed.text('newPassword') },
              })
            }
          >
            <PasswordInput
              name="current"
              label={account.currentPassword}
              required
              autoComplete="current-password"
            />
            <NewPasswordInput name="newPassword" label={account.newPassword} required />
          </Form>
        </Section>
      </SimpleGrid>
    </Page>
  );
}
