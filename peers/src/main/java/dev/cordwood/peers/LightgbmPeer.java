package dev.cordwood.peers;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import com.microsoft.ml.lightgbm.SWIGTYPE_p_double;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_int;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_long_long;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_p_void;
import com.microsoft.ml.lightgbm.SWIGTYPE_p_void;
import com.microsoft.ml.lightgbm.lightgbmlib;
import io.github.metarank.lightgbm4j.LGBMBooster;
import io.github.metarank.lightgbm4j.LGBMDataset;
import io.github.metarank.lightgbm4j.LGBMException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// A LightGBM model that predicts on one thread. It calls lightgbm4j's C binding directly: the
/// high-level class overruns its buffer with more than two classes and lacks the fast one-row call.
public final class LightgbmPeer implements AutoCloseable {
  /// The binding's own arrays take a JNI call for each value, so these point at memory that is
  /// copied in bulk.
  private static final class Untyped extends SWIGTYPE_p_void {
    Untyped(MemorySegment memory) {
      super(memory.address(), false);
    }
  }

  private static final class Doubles extends SWIGTYPE_p_double {
    Doubles(MemorySegment memory) {
      super(memory.address(), false);
    }
  }

  private static final class Ints extends SWIGTYPE_p_int {
    Ints(MemorySegment memory) {
      super(memory.address(), false);
    }
  }

  private static final String QUIET = " verbosity=-1 force_row_wise=true ";
  private static final String ONE_THREAD = "num_threads=1";
  private static final int ROW_MAJOR = 1;
  private static final int ALL_ROUNDS = -1;

  private final SWIGTYPE_p_void booster;
  private final SWIGTYPE_p_void oneRowConfig;
  private final SWIGTYPE_p_long_long length;
  private final SWIGTYPE_p_double oneRowResults;
  private final int width;

  static {
    loadNativeLibrary();
  }

  public LightgbmPeer(Path file) {
    SWIGTYPE_p_p_void handle = lightgbmlib.new_voidpp();
    SWIGTYPE_p_int number = lightgbmlib.new_intp();
    check(lightgbmlib.LGBM_BoosterCreateFromModelfile(file.toString(), number, handle));
    booster = lightgbmlib.voidpp_value(handle);
    check(lightgbmlib.LGBM_BoosterGetNumFeature(booster, number));
    width = lightgbmlib.intp_value(number);
    check(lightgbmlib.LGBM_BoosterGetNumClasses(booster, number));
    oneRowResults = lightgbmlib.new_doubleArray(lightgbmlib.intp_value(number));
    check(
        lightgbmlib.LGBM_BoosterPredictForMatSingleRowFastInit(
            booster,
            lightgbmlib.C_API_PREDICT_NORMAL,
            0,
            ALL_ROUNDS,
            lightgbmlib.C_API_DTYPE_FLOAT64,
            width,
            ONE_THREAD,
            handle));
    oneRowConfig = lightgbmlib.voidpp_value(handle);
    length = lightgbmlib.new_int64_tp();
    lightgbmlib.delete_intp(number);
    lightgbmlib.delete_voidpp(handle);
  }

  /// Trains a model and returns its text. Ranking objectives see the rows in groups of ten.
  public static String train(double[] rows, float[] labels, String settings, int rounds) {
    // The thread count is global in LightGBM, and changing it between calls has hung OpenMP.
    String all = settings + QUIET + ONE_THREAD;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment cells = NativeMemory.copyOf(rows, arena);
      return train(
          dataset(cells, lightgbmlib.C_API_DTYPE_FLOAT64, labels.length, rows.length, all),
          labels,
          all,
          rounds);
    }
  }

  /// As the other, for a JVM that uses LightGBM for nothing else: `settings` name the threads.
  public static String train(float[] rows, float[] labels, String settings, int rounds) {
    String all = settings + QUIET;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment cells = NativeMemory.copyOf(rows, arena);
      return train(
          dataset(cells, lightgbmlib.C_API_DTYPE_FLOAT32, labels.length, rows.length, all),
          labels,
          all,
          rounds);
    }
  }

  /// The same for sparse rows.
  public static String train(SyntheticWords rows, String settings, int rounds) {
    String all = settings + QUIET;
    try (Arena arena = Arena.ofConfined()) {
      LGBMDataset data =
          dataset(
              handle ->
                  lightgbmlib.LGBM_DatasetCreateFromCSR(
                      new Untyped(NativeMemory.copyOf(rows.rowStarts, arena)),
                      lightgbmlib.C_API_DTYPE_INT32,
                      new Ints(NativeMemory.copyOf(rows.columns, arena)),
                      new Untyped(NativeMemory.copyOf(rows.values, arena)),
                      lightgbmlib.C_API_DTYPE_FLOAT32,
                      rows.rowStarts.length,
                      rows.values.length,
                      rows.width,
                      all,
                      null,
                      handle));
      return train(data, rows.labels, all, rounds);
    }
  }

  private static LGBMDataset dataset(
      MemorySegment cells, int type, int rowCount, int cellCount, String settings) {
    return dataset(
        handle ->
            lightgbmlib.LGBM_DatasetCreateFromMat(
                new Untyped(cells),
                type,
                rowCount,
                cellCount / rowCount,
                ROW_MAJOR,
                settings,
                null,
                handle));
  }

  private static LGBMDataset dataset(ToIntFunction<SWIGTYPE_p_p_void> create) {
    SWIGTYPE_p_p_void handle = lightgbmlib.new_voidpp();
    try {
      check(create.applyAsInt(handle));
      Constructor<LGBMDataset> wrap =
          LGBMDataset.class.getDeclaredConstructor(SWIGTYPE_p_void.class);
      wrap.setAccessible(true);
      return wrap.newInstance(lightgbmlib.voidpp_value(handle));
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError("lightgbm4j has changed", failure);
    } finally {
      lightgbmlib.delete_voidpp(handle);
    }
  }

  private static String train(LGBMDataset data, float[] labels, String settings, int rounds) {
    try (data) {
      data.setField("label", labels);
      if (settings.contains("rank")) {
        data.setField("group", IntStream.generate(() -> 10).limit(labels.length / 10).toArray());
      }
      try (LGBMBooster booster = LGBMBooster.create(data, settings)) {
        for (int round = 0; round < rounds; round++) {
          booster.updateOneIter();
        }
        return booster.saveModelToString(0, 0, LGBMBooster.FeatureImportanceType.SPLIT);
      }
    } catch (LGBMException failure) {
      throw new IllegalStateException("LightGBM failed: " + failure.getMessage(), failure);
    }
  }

  /// The first prediction of one row.
  public double predictOne(double[] row) {
    check(
        lightgbmlib.LGBM_BoosterPredictForMatSingleRowFastCriticalSWIG(
            row, oneRowConfig, length, oneRowResults));
    return lightgbmlib.doubleArray_getitem(oneRowResults, 0);
  }

  /// `rounds` is 0 for all.
  public double[] predict(double[] rows, int rounds) {
    return predict(rows, lightgbmlib.C_API_PREDICT_NORMAL, rounds);
  }

  public double[] margins(double[] rows) {
    return predict(rows, lightgbmlib.C_API_PREDICT_RAW_SCORE, ALL_ROUNDS);
  }

  public double[] leaves(double[] rows) {
    return predict(rows, lightgbmlib.C_API_PREDICT_LEAF_INDEX, ALL_ROUNDS);
  }

  public double[] contributions(double[] rows) {
    return predict(rows, lightgbmlib.C_API_PREDICT_CONTRIB, ALL_ROUNDS);
  }

  @Override
  public void close() {
    check(lightgbmlib.LGBM_FastConfigFree(oneRowConfig));
    check(lightgbmlib.LGBM_BoosterFree(booster));
    lightgbmlib.delete_int64_tp(length);
    lightgbmlib.delete_doubleArray(oneRowResults);
  }

  private double[] predict(double[] rows, int kind, int rounds) {
    int rowCount = rows.length / width;
    check(lightgbmlib.LGBM_BoosterCalcNumPredict(booster, rowCount, kind, 0, rounds, length));
    long count = lightgbmlib.int64_tp_value(length);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment out = arena.allocate((long) Double.BYTES * count, Double.BYTES);
      check(
          lightgbmlib.LGBM_BoosterPredictForMat(
              booster,
              new Untyped(NativeMemory.copyOf(rows, arena)),
              lightgbmlib.C_API_DTYPE_FLOAT64,
              rowCount,
              width,
              ROW_MAJOR,
              kind,
              0,
              rounds,
              ONE_THREAD,
              length,
              new Doubles(out)));
      return out.toArray(JAVA_DOUBLE);
    }
  }

  private static void check(int status) {
    if (status != 0) {
      throw new IllegalStateException("LightGBM failed: " + lightgbmlib.LGBM_GetLastError());
    }
  }

  /// The binding unpacks its library to one fixed name in the temporary folder. A second JVM would
  /// overwrite the copy that this one has mapped, so each gets a folder of its own.
  private static void loadNativeLibrary() {
    String shared = System.getProperty("java.io.tmpdir");
    try {
      Path own = Files.createTempDirectory("lightgbm");
      own.toFile().deleteOnExit();
      System.setProperty("java.io.tmpdir", own.toString());
      LGBMBooster.loadNative();
      try (Stream<Path> unpacked = Files.list(own)) {
        unpacked.forEach(file -> file.toFile().deleteOnExit());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      System.setProperty("java.io.tmpdir", shared);
    }
  }
}
