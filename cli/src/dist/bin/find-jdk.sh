# find_jdk TOOL: exports JAVA_HOME as a Java that has bin/TOOL, or exits with advice. To run (java)
# that is 21 or later, and to build (javac) 25 or later. The default java is often an older one, so
# the usual install folders are searched too.
find_jdk() {
  local tool=$1 least=21 home version best="" best_version=0
  [[ $tool == java ]] || least=25
  if [[ -n ${CORDWOOD_JAVA_HOME:-} ]]; then
    use_jdk "$CORDWOOD_JAVA_HOME" && return
    # A Java that can only run the command leaves the building to another.
    tool=java read_jdk_version "$CORDWOOD_JAVA_HOME"
    ((version >= 21)) || no_jdk_found " at CORDWOOD_JAVA_HOME ($CORDWOOD_JAVA_HOME)"
  fi
  use_jdk "${JAVA_HOME:-}" && return
  for home in "$(jdk_on_path)" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
    read_jdk_version "$home"
    # 25 is the best tested, and runs the kernels faster than 21.
    if ((version == 25)); then
      best=$home
      break
    elif ((version >= least && version > best_version)); then
      best=$home best_version=$version
    fi
  done
  use_jdk "$best" || no_jdk_found ""
}

# The next three use find_jdk's variables. A folder without the tool has the version 0.
read_jdk_version() {
  local line pattern='^JAVA_VERSION="([0-9]+)'
  version=0
  [[ -n $1 && -x $1/bin/$tool && -r $1/release ]] || return 0
  while IFS= read -r line; do
    [[ ! $line =~ $pattern ]] || version=${BASH_REMATCH[1]}
  done <"$1/release"
}

use_jdk() {
  read_jdk_version "$1"
  ((version >= least)) && export JAVA_HOME=$1
}

no_jdk_found() {
  local wanted="Java $least or later"
  [[ $tool == java ]] || wanted="JDK $least or later, which building needs,"
  echo "cordwood: no $wanted was found$1." \
    "Install one, such as Eclipse Temurin 25 or the package openjdk-25-jdk-headless," \
    "and set JAVA_HOME to its folder if that is not a usual place." >&2
  exit 1
}

jdk_on_path() {
  local java link
  java=$(command -v java) || return 0
  while link=$(readlink "$java"); do
    [[ $link == /* ]] && java=$link || java=${java%/*}/$link
  done
  echo "${java%/bin/java}"
}

# Keeps an OpenCL driver's compiler from taking over the JVM's signals; see docs/scoring/devices.md.
chain_signals() {
  local library="$JAVA_HOME/lib/libjsig.so"
  # LD_PRELOAD has no way to quote its separators.
  if [[ -f $library && $library != *[\ :]* ]]; then
    export LD_PRELOAD="$library${LD_PRELOAD:+:$LD_PRELOAD}"
  fi
}

# Java decodes file names by the locale, and under C it cannot open one that is not ASCII. It also
# gets C if any of LANG and the LC_ variables names a locale that is not installed.
choose_locale() {
  local name installed
  # This prints one word if all is well, and complaints too if a locale is missing.
  case $(locale charmap 2>&1) in
    "" | *[[:space:]]* | ANSI_X3.4-1968 | *ASCII) ;;
    *) return 0 ;;
  esac
  # Without the locale command, as on musl, C.UTF-8 is the one to try.
  installed=$(LC_ALL=C command locale -a 2>/dev/null) || installed=C.UTF-8
  for name in C.UTF-8 C.utf8 en_US.UTF-8 en_US.utf8 $installed; do
    if [[ $name == *.[Uu][Tt][Ff]*8 && $'\n'$installed$'\n' == *$'\n'$name$'\n'* ]]; then
      export LC_ALL=$name
      return 0
    fi
  done
}
