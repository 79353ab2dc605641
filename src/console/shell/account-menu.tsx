import { Button, Menu } from '@mantine/core';
import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { LogOutDocument } from '../generated/graphql';
import { createClient } from '../session/client';
import { useSession } from '../session/session';
import { useViewer } from '../session/viewer';
import { fullName } from '../texts/formats';
import { useTexts } from '../texts/language';

export function AccountMenu(): ReactNode {
  const t = useTexts();
  const { me } = useViewer();
  const { token, setToken } = useSession();
  const navigate = useNavigate();

  const signOut = async (): Promise<void> => {
    // A client of its own, since one that views as another user cannot sign out. The browser forgets the token either way.
    if (token)
      await createClient({ token })
        .mutate({ mutation: LogOutDocument })
        .catch(() => undefined);
    setToken(null);
    await navigate('/');
  };

  return (
    <Menu position="bottom-end" shadow="md">
      <Menu.Target>
        <Button
          variant="subtle"
          color="dark"
          ml="auto"
          maw={220}
          px="xs"
          rightSection={<ChevronDown size={16} />}
        >
          {fullName(me)}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{me.role?.name}</Menu.Label>
        <Menu.Item component={Link} to="/account">
          {t.account.title}
        </Menu.Item>
        <Menu.Item onClick={() => void signOut()}>{t.shell.signOut}</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
