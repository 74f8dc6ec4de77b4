package dev.cordwood.trainer.gbdt;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.kernels.offload.AutoGpu;
import dev.cordwood.kernels.offload.Contest;
import dev.cordwood.kernels.offload.Deadline;
import dev.cordwood.kernels.offload.TrainingDevices;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.Bagger;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Runs the rounds on the chosen device.
///
/// A round depends only on its number and the margins, so under [Device#AUTO] a run can change
/// sides between rounds, as a [Contest] decides. Nothing is needed back from a GPU that has died:
/// the bins never left the host, and the margins are those from before the move plus the trees
/// since.
final class RoundRunner implements Rounds {
  private record Side(TrainingBackend backend, Booster booster) {}

  /// What the host remembers of a stay on the GPU.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Stay(float[] firstMargins, List<GrownTree> trees) {}

  private final TrainingDevice home;
  private final ThreadTeam team;
  private final TrainingRows rows;
  private final Gradients gradients;
  private final Function<TrainingBackend, Booster> boosters;
  private final AutoGpu gpu = Accelerators.auto();
  private final Contest contest = new Contest(gpu, TrainingProof.INSTANCE, Contest.INDIVISIBLE);
  private final Deadline deadline = new Deadline(gpu);
  private final boolean mayMove;
  private Side side;
  private @Nullable Stay stay;

  private RoundRunner(
      GbdtSettings settings,
      RunData data,
      Device choice,
      TrainingDevice home,
      ThreadTeam team,
      float[] margins,
      double maxStep) {
    this.home = home;
    this.team = team;
    this.rows = data.trainingRows();
    this.gradients = data.loss().gradients(data.trainingLabels(), team);
    int eraCount = rows.eraCount();
    this.boosters =
        backend ->
            new Booster(
                backend,
                data.rows().bins(),
                eraCount,
                settings,
                maxStep,
                QuantileLeaves.forLoss(data, backend),
                team);
    this.mayMove = choice == Device.AUTO && TrainingDevices.suitsGpu(rows.bins().layout());
    this.side = open(home, margins);
  }

  /// The rounds of boosting or of a random forest, which take over `margins`. `home` is what
  /// [TrainingDevices#of] made of the choice.
  static Rounds of(
      GbdtSettings settings,
      RunData data,
      Device choice,
      TrainingDevice home,
      ThreadTeam team,
      float[] margins,
      double maxStep) {
    boolean asksForGpu = choice != Device.AUTO && choice != Device.CPU;
    if (asksForGpu) {
      Accelerators.proven(choice, TrainingProof.INSTANCE);
    }
    if (!settings.bagging()) {
      return new RoundRunner(settings, data, choice, home, team, margins, maxStep);
    }
    // A deep tree's thousands of small leaves would leave a GPU waiting for the host.
    TrainingDevice device = asksForGpu ? home : new CpuTraining(team);
    return new Bagger(
        data.rows(), data.trainingRows(), data.loss(), settings, margins, device, team);
  }

  @Override
  public List<GrownTree> round(int round, int roundsLeft) {
    boolean onGpu = mayMove && contest.deviceShare(1, roundsLeft) > 0;
    List<GrownTree> trees = onGpu ? roundOnGpu(round) : null;
    if (trees != null) {
      return trees;
    }
    if (stay != null) {
      leaveGpu();
    }
    long began = gpu.now();
    trees = side.booster.round(round);
    contest.cpuDid(1, began);
    return trees;
  }

  @Override
  public float[] margins() {
    try {
      return side.backend.margins();
    } catch (DeviceException failure) {
      if (stay == null) {
        throw failure;
      }
      gpu.retire(failure);
      abandonGpu();
      return side.backend.margins();
    }
  }

  @Override
  public void close() {
    try {
      side.backend.close();
    } catch (DeviceException failure) {
      if (stay == null) {
        throw failure;
      }
      gpu.retire(failure);
    }
  }

  /// Null if the GPU failed or was too slow, and the run is back on the CPU.
  private @Nullable List<GrownTree> roundOnGpu(int round) {
    long began = gpu.now();
    deadline.set(contest.deadlineFor(1, began));
    try {
      Stay current = stay;
      if (current == null) {
        current = moveToGpu();
        contest.charge(began);
        began = gpu.now();
      }
      List<GrownTree> trees = side.booster.round(round);
      current.trees.addAll(trees);
      contest.deviceDid(1, began);
      return trees;
    } catch (DeviceException | Deadline.Missed failure) {
      if (failure instanceof DeviceException broken) {
        gpu.retire(broken);
      }
      abandonGpu();
      contest.deviceGaveUp(began);
      return null;
    } finally {
      deadline.clear();
    }
  }

  private Stay moveToGpu() {
    float[] margins = side.backend.margins();
    Side next = open(contest.accelerator().training(deadline), margins.clone());
    side.backend.close();
    side = next;
    stay = new Stay(margins, new ArrayList<>());
    return stay;
  }

  private void leaveGpu() {
    long began = gpu.now();
    float[] margins = margins();
    if (stay != null) {
      moveHome(margins);
    }
    contest.charge(began);
  }

  /// Leaves the GPU, if the run is there, without reading from it.
  private void abandonGpu() {
    Stay past = stay;
    if (past != null) {
      if (!past.trees.isEmpty()) {
        BinnedScorer scorer = new BinnedScorer(rows.bins(), team);
        past.trees.forEach(tree -> scorer.add(tree.binned(), past.firstMargins));
      }
      moveHome(past.firstMargins);
    }
  }

  private void moveHome(float[] margins) {
    close();
    stay = null;
    side = open(home, margins);
  }

  private Side open(TrainingDevice device, float[] margins) {
    TrainingBackend backend = device.open(rows, gradients, margins);
    try {
      return new Side(backend, boosters.apply(backend));
    } catch (RuntimeException | Error failure) {
      try (backend) {
        throw failure;
      }
    }
  }
}
