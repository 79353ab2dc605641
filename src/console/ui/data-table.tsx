import { Table, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Empty } from './page';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** Buttons, whose heading only a screen reader needs. */
  controls?: boolean;
  numeric?: boolean;
}

interface Props<Row> {
  rows: readonly Row[] | null | undefined;
  columns: Column<Row>[];
  empty: string;
}

export function DataTable<Row>({ rows, columns, empty }: Props<Row>): ReactNode {
  if (!rows?.length) return <Empty>{empty}</Empty>;
  const align = ({ controls, numeric }: Column<Row>): 'right' | undefined =>
    (controls ?? numeric) ? 'right' : undefined;
  return (
    <div className="data-table">
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {columns.map((column, place) => (
              <Table.Th key={place} scope="col" ta={align(column)}>
                {column.controls ? <VisuallyHidden>{column.title}</VisuallyHidden> : column.title}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, index) => (
            <Table.Tr key={row instanceof Object && 'id' in row ? String(row.id) : index}>
              {columns.map((column, place) => (
                <Table.Td
                  key={place}
                  className={align(column)}
                  data-label={column.controls ? undefined : column.title}
                >
                  <div>{column.cell(row)}</div>
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
