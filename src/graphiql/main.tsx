import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import './page.css';
import { GraphiQL } from 'graphiql';
import { createRoot } from 'react-dom/client';
import { exampleTabs } from './examples';
import { transport } from './transport';

const container = document.getElementById('graphiql');
if (!container) throw new Error('Expected an element with the id "graphiql".');

// Headers persist so that each example keeps its role after a reload. They hold a token's name, not the token.
createRoot(container).render(
  <GraphiQL transport={transport} defaultTabs={exampleTabs} shouldPersistHeaders />,
);
