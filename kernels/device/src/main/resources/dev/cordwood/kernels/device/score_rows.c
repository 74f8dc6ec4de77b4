// Scoring, first step: a chunk's rows, as the caller stored them, become columns of values, and
// those become columns of ranks.

typedef unsigned short Rank;

// The cuts of one feature for splits that treat a missing value alike.
typedef struct {
  int feature;
  int flags;
  int first_cut;
  int cut_count;
} Channel;

#define IS_MISSING(x, flags) \
  ((x) != (x) || (((flags) & ZERO_IS_MISSING) && (x) >= -ZERO_BAND && (x) <= ZERO_BAND))

// A thread for each cell; `wide` cells are doubles. Neighbours take a band of rows of one feature,
// and then of the next, so a group writes whole cache lines and uses all of those that it reads.
// A `row_stride` of 0 says that `given` holds the features' columns already, and is only narrowed.
KERNEL transpose_rows(GLOBAL const double* given, int given_wide, int row_stride, int row_count,
                      int band, GLOBAL const int* columns, int feature_count, int wide,
                      GLOBAL double* cells) {
  int feature = thread() / band % feature_count;
  int row = thread() / band / feature_count * band + thread() % band;
  if (row >= row_count) {
    return;
  }
  int to = feature * row_count + row;
  int from = row_stride == 0 ? to : row * row_stride + columns[feature];
  if (wide) {
    cells[to] = given[from];
  } else if (given_wide) {
    ((GLOBAL float*) cells)[to] = (float) given[from];
  } else {
    ((GLOBAL float*) cells)[to] = ((GLOBAL const float*) given)[from];
  }
}

#define DEFINE_RANK(name, Value)                                             \
  FUNCTION Rank name(Value x, Channel channel, GLOBAL const Value* cuts) {   \
    if (IS_MISSING(x, channel.flags)) {                                      \
      return channel.flags & MISSING_LEFT ? 0 : TOP_RANK;                    \
    }                                                                        \
    u32 below = 0;                                                           \
    for (u32 end = channel.cut_count; below < end;) {                        \
      u32 middle = (below + end) / 2;                                        \
      if (cuts[channel.first_cut + middle] < x) {                            \
        below = middle + 1;                                                  \
      } else {                                                               \
        end = middle;                                                        \
      }                                                                      \
    }                                                                        \
    return below;                                                            \
  }

DEFINE_RANK(rank_of_float, float)
DEFINE_RANK(rank_of_double, double)

// A thread for each channel of each row. `cuts` are as wide as `cells`.
KERNEL rank_cells(GLOBAL const double* cells, int wide, int row_count,
                  GLOBAL const Channel* channels, int channel_count, GLOBAL const double* cuts,
                  GLOBAL Rank* ranks) {
  if (thread() >= channel_count * row_count) {
    return;
  }
  Channel channel = channels[thread() / row_count];
  int cell = channel.feature * row_count + thread() % row_count;
  ranks[thread()] = wide
      ? rank_of_double(cells[cell], channel, cuts)
      : rank_of_float(((GLOBAL const float*) cells)[cell], channel, (GLOBAL const float*) cuts);
}
