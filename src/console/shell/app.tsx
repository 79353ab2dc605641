import { ApolloProvider } from '@apollo/client/react';
import { type ReactNode, useEffect, useMemo } from 'react';
import { Route, Routes } from 'react-router';
import { EntryFrame } from '../entry/entry-frame';
import { ForgotPassword, SetPassword } from '../entry/passwords';
import { SignIn } from '../entry/sign-in';
import { SignUp } from '../entry/sign-up';
import { createClient } from '../session/client';
import { SessionContext, useStoredSession } from '../session/session';
import { LanguageContext } from '../texts/language';
import { Workspace } from './workspace';

const anonymous = createClient();

export function App(): ReactNode {
  const session = useStoredSession();
  const { token, viewed, language, setToken } = session;
  const client = useMemo(
    () =>
      token ? createClient({ token, viewAs: viewed?.id, onSignedOut: () => setToken(null) }) : undefined,
    [token, viewed?.id, setToken],
  );
  useEffect(() => {
    document.documentElement.lang = language;
  }, [language]);

  return (
    <SessionContext value={session}>
      <LanguageContext value={language}>
        <Routes>
          <Route
            element={
              <ApolloProvider client={anonymous}>
                <EntryFrame />
              </ApolloProvider>
            }
          >
            <Route path="sign-up" element={<SignUp />} />
            <Route path="forgot-password" element={<ForgotPassword />} />
            <Route path="set-password" element={<SetPassword />} />
            {!client && <Route path="/*" element={<SignIn />} />}
          </Route>
          {client && (
            // The key drops everything on the screen when it starts to speak for someone else.
            <Route
              path="/*"
              element={
                <ApolloProvider client={client} key={[token, viewed?.id].join()}>
                  <Workspace />
                </ApolloProvider>
              }
            />
          )}
        </Routes>
      </LanguageContext>
    </SessionContext>
  );
}
