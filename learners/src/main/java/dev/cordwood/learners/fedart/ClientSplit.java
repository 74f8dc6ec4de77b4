package dev.cordwood.learners.fedart;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/// Deals the rows of one table to simulated clients, to try a federation out. Immutable.
public final class ClientSplit {
  /// Stands for the test set in the result of [#assign].
  public static final int TEST = -1;

  private static final double EVEN = Double.POSITIVE_INFINITY;

  private final int clientCount;
  private final double concentration;
  private final double testShare;
  private final long seed;

  private ClientSplit(int clientCount, double concentration, double testShare, long seed) {
    Checks.atLeast("the number of clients", clientCount, 1);
    if (!(testShare >= 0 && testShare < 1)) {
      throw new IllegalArgumentException(
          "the test share must be at least 0 and below 1, not " + testShare);
    }
    this.clientCount = clientCount;
    this.concentration = concentration;
    this.testShare = testShare;
    this.seed = seed;
  }

  /// Random (IID) shares: the clients get as many rows, and as many of each class, to within one.
  public static ClientSplit even(int clientCount) {
    return new ClientSplit(clientCount, EVEN, 0, 0);
  }

  /// Shares with label skew (non-IID): each class is divided in proportions that are drawn from a
  /// symmetric Dirichlet distribution. At a `concentration` of 0.1 most of a class goes to one
  /// client, and at 100 the shares are nearly even.
  public static ClientSplit skewed(int clientCount, double concentration) {
    Checks.positive("the concentration", concentration);
    return new ClientSplit(clientCount, concentration, 0, 0);
  }

  /// Keeps this share of each class from the clients, as a test set. Default: 0.
  public ClientSplit withTestShare(double testShare) {
    return new ClientSplit(clientCount, concentration, testShare, seed);
  }

  /// One seed gives one test set, whether the split is even or skewed. Default: 0.
  public ClientSplit withSeed(long seed) {
    return new ClientSplit(clientCount, concentration, testShare, seed);
  }

  /// The number of clients.
  public int clientCount() {
    return clientCount;
  }

  /// Each row's client, from 0, or [#TEST]. Every client gets a row.
  ///
  /// @param classes each row's class; rows without a target all have the same
  /// @throws DataException if there are fewer rows for the clients than clients
  public int[] assign(int[] classes) {
    Random random = new Random(seed);
    int[] clients = new int[classes.length];
    Arrays.fill(clients, TEST);
    List<List<Integer>> byClass = trainingRowsByClass(classes, random);
    int rowCount = byClass.stream().mapToInt(List::size).sum();
    if (rowCount < clientCount) {
      throw new DataException(
          "%d rows are too few for %d clients".formatted(rowCount, clientCount));
    }
    if (concentration == EVEN) {
      int dealt = 0;
      for (List<Integer> rows : byClass) {
        for (int row : rows) {
          clients[row] = dealt++ % clientCount;
        }
      }
    } else {
      byClass.forEach(
          rows -> divide(rows, Dirichlet.draw(clientCount, concentration, random), clients));
      fillEmptyClients(clients);
    }
    return clients;
  }

  private List<List<Integer>> trainingRowsByClass(int[] classes, Random random) {
    Map<Integer, List<Integer>> byClass = new TreeMap<>();
    for (int row = 0; row < classes.length; row++) {
      byClass.computeIfAbsent(classes[row], unused -> new ArrayList<>()).add(row);
    }
    List<List<Integer>> training = new ArrayList<>();
    for (List<Integer> rows : byClass.values()) {
      Collections.shuffle(rows, random);
      // Some client must see each class, or no model could name it.
      int tested = (int) Math.min(Math.round(testShare * rows.size()), rows.size() - 1);
      training.add(rows.subList(tested, rows.size()));
    }
    return training;
  }

  private static void divide(List<Integer> rows, double[] shares, int[] clients) {
    int client = 0;
    double end = shares[0];
    for (int place = 0; place < rows.size(); place++) {
      while ((place + 0.5) / rows.size() > end && client + 1 < shares.length) {
        end += shares[++client];
      }
      clients[rows.get(place)] = client;
    }
  }

  /// A client without rows could not take part, so it gets one from a client that has more.
  private void fillEmptyClients(int[] clients) {
    int[] sizes = new int[clientCount];
    Arrays.stream(clients).filter(client -> client != TEST).forEach(client -> sizes[client]++);
    int row = 0;
    for (int client = 0; client < clientCount; client++) {
      for (; sizes[client] == 0; row++) {
        if (clients[row] != TEST && sizes[clients[row]] > 1) {
          sizes[clients[row]]--;
          clients[row] = client;
          sizes[client]++;
        }
      }
    }
  }
}
