package dev.cordwood.kernels.device.driver;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/// Finds a vendor's driver, and loads the JNI binding (JOCL or JCuda) that calls it.
///
/// Left to itself, a binding unpacks its library to a fixed name in `java.io.tmpdir`, and loads any
/// file that is there already: one that was cut short, or another account's. It has no setting for
/// the place, but reads that property as its class is initialised. So for that moment the property
/// names a new folder that only this user can enter.
public final class NativeCode {
  private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

  private NativeCode() {}

  /// Whether this class may look for a driver. On the module path that takes the user's consent;
  /// without it, the binding has to look.
  public static boolean mayProbe() {
    Module module = NativeCode.class.getModule();
    return !module.isNamed() || module.isNativeAccessEnabled();
  }

  /// The first of these libraries that the system can load. It stays loaded, as drivers expect.
  @SuppressWarnings("restricted")
  public static Optional<SymbolLookup> systemLibrary(List<String> names) {
    for (String name : names) {
      try {
        return Optional.of(SymbolLookup.libraryLookup(name, Arena.global()));
      } catch (IllegalArgumentException e) {
        // The system has none of this name.
      }
    }
    return Optional.empty();
  }

  /// Only this module needs native access, so the driver modules link through it.
  @SuppressWarnings("restricted")
  public static MethodHandle link(MemorySegment function, FunctionDescriptor type) {
    return Linker.nativeLinker().downcallHandle(function, type);
  }

  /// Initialises the class of a binding that loads its native library.
  ///
  /// @throws LinkageError if the library cannot be loaded
  /// @throws DeviceException if there is no place to unpack it
  public static synchronized void loadBinding(Device device, Class<?> binding) {
    String shared = System.getProperty(TEMPORARY_FOLDER);
    File folder = privateFolder(device, shared);
    System.setProperty(TEMPORARY_FOLDER, folder.getPath());
    try {
      Class.forName(binding.getName(), true, binding.getClassLoader());
    } catch (ClassNotFoundException impossible) {
      throw new IllegalStateException(impossible);
    } finally {
      System.setProperty(TEMPORARY_FOLDER, shared);
      cleanUp(folder);
    }
  }

  /// What to say when the driver is there, and its binding is what fails to load.
  public static String whyUnloadable(String binding) {
    return "%s's native library could not be loaded; it must suit this system, and %s (%s) must allow execution"
        .formatted(binding, TEMPORARY_FOLDER, System.getProperty(TEMPORARY_FOLDER));
  }

  private static File privateFolder(Device device, String parent) {
    try {
      return Files.createTempDirectory(Path.of(parent).toAbsolutePath(), "cordwood-").toFile();
    } catch (IOException e) {
      throw new DeviceException(
          device,
          DeviceException.Reason.UNAVAILABLE,
          "its native library cannot be unpacked in %s; set %s to a folder that you can write to"
              .formatted(parent, TEMPORARY_FOLDER));
    }
  }

  /// A loaded library needs no file, except on Windows, where it cannot be deleted. The folder
  /// lasts as long as the JVM, in case another thread has read the property meanwhile.
  private static void cleanUp(File folder) {
    File[] libraries = folder.listFiles((parent, name) -> name.matches(".*\\.(so|dylib|dll)"));
    for (File library : libraries == null ? new File[0] : libraries) {
      library.delete();
    }
    try {
      folder.deleteOnExit();
    } catch (IllegalStateException e) {
      // The JVM is already shutting down.
      folder.delete();
    }
  }
}
