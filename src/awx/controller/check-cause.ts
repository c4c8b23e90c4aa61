/** Why the rows that a controller stored for a job differ from its replay, or could not be compared with it. */
export type CheckCause =
  | 'counting-off'
  | 'broken-collection'
  | 'other-version'
  | 'collection-not-seen'
  | 'no-collections-listed'
  | 'not-counted'
  | 'no-rows'
  | 'other-names'
  | 'extra-rows'
  | 'not-gathered'
  | 'job-unknown'
  | 'filters-refused'
  | 'rows-expired'
  | 'job-deleted'
  | 'pending'
  | 'not-replayed'
  | 'no-answer';
