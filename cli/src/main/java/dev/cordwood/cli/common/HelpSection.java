package dev.cordwood.cli.common;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/// The heading under which `--help` lists the options of a class. Classes may share one.
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface HelpSection {
  String COLUMNS = "Columns";
  String TABLE = "Reading the table";

  String value();
}
