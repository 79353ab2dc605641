import { ADD_ACTIVITY } from '../operations';

export const UPDATE_ACTIVITY = `mutation ($id: ID!, $input: UpdateActivityInput!) {
  updateActivity(id: $id, input: $input) { id body resolvedAt }
}`;
export const DELETE_ACTIVITY = 'mutation ($id: ID!) { deleteActivity(id: $id) }';
export const FEED = `query ($filter: ActivityFilter, $first: Int, $after: String) {
  activities(filter: $filter, first: $first, after: $after) {
    totalCount nodes { id body } pageInfo { hasNextPage endCursor }
  }
}`;

/** Adds an activity, by default a note, and returns its id. */
export async function addActivity(member, recordId: string, input = {}) {
  return (await member.get(ADD_ACTIVITY, { input: { recordId, kind: 'NOTE', body: 'Text', ...input } })).id;
}

/** A record's activities, having checked that the count agrees. */
export async function activitiesOf(member, id: string, selection = 'id') {
  const { activities } = await member.get(
    `query ($id: ID!) { record(id: $id) { activities { totalCount nodes { ${selection} } } } }`,
    { id },
  );
  expect(activities.totalCount).toBe(activities.nodes.length);
  return activities.nodes;
}
