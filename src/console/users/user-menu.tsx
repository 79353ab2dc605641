import { useApolloClient } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import {
  DeleteUserDocument,
  type ListedUserFragment,
  UpdateUserDocument,
  type UpdateUserInput,
} from '../generated/graphql';
import { RoleSelect } from '../roles/role-select';
import { useSession } from '../session/session';
import { useViewer } from '../session/viewer';
import { fullName } from '../texts/formats';
import { useTexts } from '../texts/language';
import { DeleteDialog, FormDialog, type Opener } from '../ui/dialog';
import { RowMenu } from '../ui/row-menu';
import { HeirPicker } from './person-inputs';
import { UserForm } from './user-form';

export function UserMenu({ user, open }: { user: ListedUserFragment; open: Opener }): ReactNode {
  const { common, users } = useTexts();
  const client = useApolloClient();
  const { viewAs } = useSession();
  const { me } = useViewer();
  const navigate = useNavigate();
  const { id, active, permissions } = user;
  const name = fullName(user);
  const update = (input: UpdateUserInput): Promise<unknown> =>
    client.mutate({ mutation: UpdateUserDocument, variables: { id, input } });
  const toggleLabel = active ? users.deactivate : users.activate;

  const changeRole = (close: () => void): ReactNode => (
    <FormDialog
      title={`${users.changeRole}: ${name}`}
      hint={users.changeRoleHint}
      onClose={close}
      onSubmit={(typed) => update({ roleId: typed.text('roleId') })}
    >
      <RoleSelect offers="assignableToUser" current={user.role?.id} />
    </FormDialog>
  );
  const toggle = (close: () => void): ReactNode => (
    <FormDialog
      title={`${toggleLabel}: ${name}`}
      hint={active ? users.deactivateHint : users.activateHint}
      submitLabel={toggleLabel}
      danger={active}
      onClose={close}
      onSubmit={() => update({ active: !active })}
    />
  );
  const remove = (close: () => void): ReactNode => (
    <DeleteDialog
      name={name}
      hint={users.deleteHint}
      explanations={{ CONFLICT: users.needsHeir }}
      onClose={close}
      onSubmit={(typed) =>
        client.mutate({
          mutation: DeleteUserDocument,
          variables: { id, transferTo: typed.orNull('transferTo') },
        })
      }
    >
      <HeirPicker leaverId={id} />
    </DeleteDialog>
  );
  const view = (): void => {
    viewAs({ id, name });
    void navigate('/');
  };

  return (
    <RowMenu
      name={name}
      entries={[
        permissions.manage && {
          label: common.edit,
          onClick: () => open((close) => <UserForm user={user} onClose={close} />),
        },
        permissions.manage && { label: users.changeRole, onClick: () => open(changeRole) },
        permissions.viewAs && id !== me.id && { label: users.viewAs, onClick: view },
        permissions.manage && { label: toggleLabel, onClick: () => open(toggle) },
        permissions.manage && { label: common.delete, onClick: () => open(remove), danger: true },
      ]}
    />
  );
}
