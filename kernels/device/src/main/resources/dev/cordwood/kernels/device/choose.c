// Choosing among splits: each leaf's best feature, and the leaves that the device splits next
// without asking the host.

// As SplitCandidate.beats, and ties go to the first feature.
FUNCTION int better_feature(GLOBAL const Split* splits, int best, int other) {
  if (best == NONE || other == NONE) {
    return best == NONE ? other : best;
  }
  if (splits[other].agreement != splits[best].agreement) {
    return splits[other].agreement > splits[best].agreement ? other : best;
  }
  if (splits[other].gain != splits[best].gain) {
    return splits[other].gain > splits[best].gain ? other : best;
  }
  return other < best ? other : best;
}

// A group for each child of each job. `found` has two places for each job of all passes.
KERNEL choose_splits(int first_job, GLOBAL const Split* candidates, int feature_count,
                     GLOBAL Split* found) {
  SHARED int bests[MAX_GROUP_SIZE];
  GLOBAL const Split* splits = candidates + (i64) group() * feature_count;
  int best = NONE;
  for (int feature = lane(); feature < feature_count; feature += group_size()) {
    best = better_feature(splits, best, splits[feature].feature);
  }
  bests[lane()] = best;
  sync_group();
  if (lane() == 0) {
    for (int i = 1; i < group_size(); i++) {
      best = better_feature(splits, best, bests[i]);
    }
    GLOBAL Split* chosen = found + 2 * first_job + group();
    chosen->feature = NONE;
    if (best != NONE) {
      *chosen = splits[best];
    }
  }
}

// Whether the split gains enough, and gives a child that needs a search.
FUNCTION bool is_worth_a_job(Rules rules, Child leaf, GLOBAL const Split* split, double min_gain) {
  return split->feature != NONE && split->gain >= min_gain
      && (may_split(rules, leaf.depth + 1, split->left.count)
          || may_split(rules, leaf.depth + 1, leaf.sums.count - split->left.count));
}

// One group. Turns the children that gain most, of the `job_count` jobs from `first_job` on, into
// the FOLLOWING_JOBS after those. The host has sent them idle, each with a spare slot.
KERNEL follow_splits(GLOBAL Job* jobs, int first_job, int job_count, GLOBAL const Rules* rules,
                     double min_gain, int tile_rows, GLOBAL Split* found) {
  SHARED double gains[2 * MAX_JOBS];
  SHARED int followed[FOLLOWING_JOBS];
  GLOBAL Split* splits = found + 2 * first_job;
  for (int i = lane(); i < FOLLOWING_JOBS; i += group_size()) {
    followed[i] = NONE;
  }
  for (int i = lane(); i < 2 * job_count; i += group_size()) {
    Child leaf = child_of(jobs + first_job + i / 2, i % 2);
    gains[i] = is_worth_a_job(*rules, leaf, splits + i, min_gain) ? splits[i].gain : -NO_BOUND;
  }
  sync_group();
  for (int i = lane(); i < 2 * job_count; i += group_size()) {
    int rank = 0;
    for (int other = 0; other < 2 * job_count; other++) {
      rank += gains[other] > gains[i] || (gains[other] == gains[i] && other < i);
    }
    if (rank < FOLLOWING_JOBS && gains[i] > -NO_BOUND) {
      followed[rank] = i;
    }
  }
  sync_group();
  int partitioned = 0;
  int built = 0;
  for (int rank = 0; lane() == 0 && rank < FOLLOWING_JOBS; rank++) {
    int number = first_job + job_count + rank;
    GLOBAL Job* job = jobs + number;
    job->first_tiles[PARTITIONED] = partitioned;
    job->first_tiles[BUILT] = built;
    int i = followed[rank];
    if (i != NONE) {
      Child leaf = child_of(jobs + first_job + i / 2, i % 2);
      int larger = 2 * splits[i].left.count <= leaf.sums.count ? 1 : 0;
      splits[i].job = number;
      job->split = splits[i];
      job->sums = leaf.sums;
      job->low = leaf.low;
      job->high = leaf.high;
      job->depth = leaf.depth;
      job->start = leaf.start;
      job->slots[larger] = leaf.slot;
      job->slots[1 - larger] = job->spare_slot;
      job->derived = larger;
      partitioned += tiles_of(leaf.sums.count, tile_rows);
      built += built_tiles(job, 1 - larger, tile_rows);
    }
  }
}
