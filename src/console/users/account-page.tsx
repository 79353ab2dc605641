import { useMutation } from '@apollo/client/react';
import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { ChangePasswordDocument, UpdateMeDocument } from '../generated/graphql';
import { useViewer } from '../session/viewer';
import { useTexts } from '../texts/language';
import { useSaveChanges } from '../ui/changes';
import { Form } from '../ui/form';
import { Page, Section } from '../ui/page';
import { LanguageSelect, NameInputs, NewPasswordInput, PasswordInput, typedName } from './person-inputs';

export function AccountPage(): ReactNode {
  const { account } = useTexts();
  const { me } = useViewer();
  const saveChanges = useSaveChanges(me);
  const [updateMe] = useMutation(UpdateMeDocument);
  const [changePassword] = useMutation(ChangePasswordDocument);
  return (
    <Page title={account.title}>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section title={account.details} lead={me.email}>
          <Form
            onSubmit={(typed) =>
              saveChanges({ ...typedName(typed), language: typed.text('language') }, (input) =>
                updateMe({ variables: { input } }),
              )
            }
          >
            <NameInputs person={me} />
            <LanguageSelect current={me.language} />
          </Form>
        </Section>
        <Section title={account.changePassword} lead={account.endsOthers}>
          <Form
            forgetful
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
