package dev.cordwood.guards;

import static java.util.stream.Collectors.toSet;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// Finds where an [Api] shows a type that it does not promise. Such a type could never change
/// again, and a program on the module path could not name it.
final class Leaks {
  private final Api api;
  private final JavaClasses classes;
  private final Set<String> ownPackages;

  private Leaks(Api api) {
    this.api = api;
    this.classes =
        new ClassFileImporter()
            .importLocations(api.jars().stream().map(jar -> Location.of(jar.toUri())).toList());
    this.ownPackages = classes.stream().map(JavaClass::getPackageName).collect(toSet());
  }

  /// A line for each such type in a member's signature, or among a class's supertypes.
  static List<String> in(Api api) {
    Leaks leaks = new Leaks(api);
    return leaks.classes.stream().filter(leaks::isPromised).flatMap(leaks::of).sorted().toList();
  }

  private Stream<String> of(JavaClass type) {
    Stream<JavaType> declared =
        Stream.of(
                type.getSuperclass().stream(),
                type.getInterfaces().stream(),
                type.getTypeParameters().stream())
            .flatMap(each -> each);
    Stream<JavaClass> inHeader = declared.flatMap(each -> each.getAllInvolvedRawTypes().stream());
    return Stream.concat(
        report(type.getName(), inHeader.filter(each -> !isPrivateToItsPackage(each))),
        type.getAllMembers().stream()
            .filter(
                member -> isOpen(member) && !member.getModifiers().contains(JavaModifier.SYNTHETIC))
            .flatMap(member -> report(member.getFullName(), signatureOf(member))));
  }

  private Stream<String> report(String place, Stream<JavaClass> shown) {
    return shown
        .map(JavaClass::getBaseComponentType)
        .filter(type -> ownPackages.contains(type.getPackageName()) && !isPromised(type))
        .map(type -> place + " shows " + type.getName())
        .distinct();
  }

  private static Stream<JavaClass> signatureOf(JavaMember member) {
    return Stream.concat(
        member.getAllInvolvedRawTypes().stream(),
        member instanceof JavaCodeUnit code ? code.getExceptionTypes().stream() : Stream.empty());
  }

  /// Such a supertype only shares code, as `StringBuilder`'s does. Its members are checked.
  private boolean isPrivateToItsPackage(JavaClass type) {
    return api.modules().containsKey(type.getPackageName()) && !isOpen(type);
  }

  /// A type inside an interface is public, but no program can name it if that interface is not.
  private boolean isPromised(JavaClass type) {
    return api.modules().containsKey(type.getPackageName())
        && isOpen(type)
        && type.getEnclosingClass().map(this::isPromised).orElse(true);
  }

  private static boolean isOpen(HasModifiers declared) {
    return declared.getModifiers().contains(JavaModifier.PUBLIC)
        || declared.getModifiers().contains(JavaModifier.PROTECTED);
  }
}
