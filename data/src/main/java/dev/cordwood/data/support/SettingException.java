package dev.cordwood.data.support;

/// A setting does not suit the table or the model. To the library's users it is a plain
/// [IllegalArgumentException]; the command reports it as a wrong call.
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public SettingException(String message) {
    super(message);
  }
}
