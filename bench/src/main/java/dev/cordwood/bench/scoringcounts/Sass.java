package dev.cordwood.bench.scoringcounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.cuda.CudaProvider;
import dev.cordwood.kernels.device.KernelSource;
import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.NativeCode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.JCudaVersion;
import jcuda.LibUtils;
import jcuda.nvptxcompiler.JNvPTXCompiler;
import jcuda.nvptxcompiler.nvPTXCompilerHandle;

/// The shipped PTX as machine code (SASS) for sm_90, an H100, from the `ptxas` in JCuda's natives.
///
/// NVIDIA does not document the encoding. The few fields that are read here were matched with what
/// `nvdisasm` 12.6 prints for the same code.
final class Sass {
  /// The instructions that an innermost loop has for each load of a 16-bit rank, and so for each
  /// node. A loop that was unrolled has several.
  record NodeLoop(boolean readsTile, double instructions) {}

  private static final int INSTRUCTION_BYTES = 16;

  // The low 12 bits of an instruction.
  private static final int BRANCH = 0x947;
  private static final int LOAD_GLOBAL = 0x981;
  private static final int LOAD_SHARED = 0x984;
  private static final int STORE_SHARED = 0x388;

  /// In bits 73 to 75 of a load.
  private static final int UNSIGNED_16_BITS = 2;

  private final ByteBuffer elf;

  private Sass(byte[] cubin) {
    this.elf = ByteBuffer.wrap(cubin).order(ByteOrder.LITTLE_ENDIAN);
  }

  /// Whether the class path has JCuda's assembler for this machine.
  static boolean canAssemble() {
    String library = LibUtils.createPlatformLibraryName("JNvPTXCompiler-" + JCudaVersion.get());
    return ClassLoader.getSystemResource("lib/" + System.mapLibraryName(library)) != null;
  }

  static Sass assemble() {
    NativeCode.loadBinding(Device.CUDA, JNvPTXCompiler.class);
    String ptx = KernelSource.read(CudaProvider.class.getResourceAsStream("kernels.ptx"));
    byte[] code = (ptx + "\0").getBytes(UTF_8);
    nvPTXCompilerHandle compiler = new nvPTXCompilerHandle();
    check(JNvPTXCompiler.nvPTXCompilerCreate(compiler, code.length - 1, code));
    try {
      check(JNvPTXCompiler.nvPTXCompilerCompile(compiler, 1, new String[] {"--gpu-name=sm_90"}));
      long[] size = new long[1];
      check(JNvPTXCompiler.nvPTXCompilerGetCompiledProgramSize(compiler, size));
      byte[] cubin = new byte[(int) size[0]];
      check(JNvPTXCompiler.nvPTXCompilerGetCompiledProgram(compiler, cubin));
      return new Sass(cubin);
    } finally {
      check(JNvPTXCompiler.nvPTXCompilerDestroy(compiler));
    }
  }

  /// The loops in which a walk over ranks descends a tree. They hold no branch but their last, so
  /// every instruction in them runs.
  List<NodeLoop> nodeLoops(DeviceKernel walk) {
    ByteBuffer code = section(".text." + walk.entryName());
    List<NodeLoop> loops = new ArrayList<>();
    for (int last = 0; last < code.limit() / INSTRUCTION_BYTES; last++) {
      int first = opcode(code, last) == BRANCH ? target(code, last) : last;
      if (first < last && IntStream.range(first, last).noneMatch(at -> leavesDescent(code, at))) {
        long fromTile = rankLoads(code, first, last, LOAD_SHARED);
        long nodes = fromTile + rankLoads(code, first, last, LOAD_GLOBAL);
        if (nodes > 0) {
          loops.add(new NodeLoop(fromTile > 0, (last - first + 1.0) / nodes));
        }
      }
    }
    return loops;
  }

  /// An outer loop has further branches, and the loop that fills the tile stores to it.
  private static boolean leavesDescent(ByteBuffer code, int at) {
    return opcode(code, at) == BRANCH || opcode(code, at) == STORE_SHARED;
  }

  private static long rankLoads(ByteBuffer code, int first, int end, int opcode) {
    return IntStream.range(first, end)
        .filter(at -> opcode(code, at) == opcode)
        .filter(at -> ((code.getLong(at * INSTRUCTION_BYTES + 8) >> 9) & 7) == UNSIGNED_16_BITS)
        .count();
  }

  private static int opcode(ByteBuffer code, int at) {
    return code.getInt(at * INSTRUCTION_BYTES) & 0xFFF;
  }

  /// A branch counts words of 4 bytes from the next instruction, in bits 16 to 23 and from 34 on.
  private static int target(ByteBuffer code, int at) {
    long bits = code.getLong(at * INSTRUCTION_BYTES);
    long words = ((bits >> 34) << 8) | ((bits >> 16) & 0xFF);
    return at + 1 + (int) (words * 4 / INSTRUCTION_BYTES);
  }

  /// The numbers are the places of fields in the headers of a 64-bit ELF file.
  private ByteBuffer section(String name) {
    int headers = (int) elf.getLong(0x28);
    int headerBytes = elf.getShort(0x3A);
    int names = (int) elf.getLong(headers + elf.getShort(0x3E) * headerBytes + 0x18);
    ByteBuffer wanted = UTF_8.encode(name + "\0");
    for (int i = 0; i < elf.getShort(0x3C); i++) {
      int header = headers + i * headerBytes;
      if (elf.slice(names + elf.getInt(header), wanted.limit()).equals(wanted)) {
        return elf.slice((int) elf.getLong(header + 0x18), (int) elf.getLong(header + 0x20))
            .order(ByteOrder.LITTLE_ENDIAN);
      }
    }
    throw new IllegalArgumentException("the assembled code has no section " + name);
  }

  private static void check(int status) {
    if (status != 0) {
      throw new IllegalStateException("ptxas gave the status " + status);
    }
  }
}
