# Shared by the scripts in this folder. Expects $root, the checkout.

. "$root/cli/src/dist/bin/find-jdk.sh"
choose_locale

require_build_tools() {
  find_jdk javac
  if ! command -v mvn >/dev/null; then
    echo "cordwood: building needs Apache Maven 3.8 or later; install it (Debian: apt-get install maven)" >&2
    exit 1
  fi
}

# Makes CORDWOOD_JAVA_21 absolute, if it is set. A later JDK there would pass every check unseen.
resolve_java_21() {
  [[ -n ${CORDWOOD_JAVA_21:-} ]] || { unset CORDWOOD_JAVA_21 && return; }
  if [[ ! -x $CORDWOOD_JAVA_21/bin/javac ]] || ! grep -qs '^JAVA_VERSION="21[."]' "$CORDWOOD_JAVA_21/release"; then
    echo "cordwood: CORDWOOD_JAVA_21 ($CORDWOOD_JAVA_21) is not the home of a JDK 21" >&2
    exit 1
  fi
  CORDWOOD_JAVA_21=$(CDPATH="" cd "$CORDWOOD_JAVA_21" && pwd)
}

run_maven() {
  (cd "$root" && MAVEN_OPTS=${MAVEN_OPTS--XX:+UseSerialGC} \
    mvn --batch-mode --no-transfer-progress -Dstyle.color=never "$@")
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
  local log=$1
  shift
  if ! "$@" >"$log" 2>&1; then
    cat "$log" >&2
    exit 1
  fi
}

# Several first runs may start together, and only one may build. The lock is a link to the
# builder's process id, so that one left by a killed build can be told from a live one.
lock_build() {
  local lock="$root/.build-lock" holder
  until ln -s $$ "$lock" 2>/dev/null; do
    if [[ ! -w $root ]]; then
      echo "cordwood: cannot build, as $root is read-only" >&2
      exit 1
    fi
    holder=$(readlink "$lock") || continue
    if ps -p "$holder" >/dev/null 2>&1 || kill -0 "$holder" 2>/dev/null; then
      sleep 0.2
    elif [[ $(readlink "$lock") == "$holder" ]]; then
      rm -f "$lock"
    fi
  done
  trap unlock_build EXIT
}

unlock_build() {
  rm -f "$root/.build-lock"
  trap - EXIT
}

# is_current MODULE SOURCE_MODULE...: whether nothing has changed since MODULE was built.
is_current() {
  local stamp="$root/$1/target/built" module sources=("$root/pom.xml" "$root/bom/pom.xml")
  for module in "$@"; do
    sources+=("$root/$module/pom.xml" "$root/$module/src")
  done
  [[ -f $stamp && -z $(find "${sources[@]}" -path '*/src/test' -prune -o -newer "$stamp" -print -quit) ]]
}

# build_if_changed MODULE SOURCE_MODULE...: packages MODULE, without tests or linters.
build_if_changed() {
  is_current "$@" && return
  # The JDK that builds must not become the Java that runs.
  local JAVA_HOME=${JAVA_HOME:-}
  require_build_tools
  lock_build
  if ! is_current "$@"; then
    local target="$root/$1/target"
    [[ -t 2 ]] && echo "cordwood: building; the first time takes a minute" >&2
    mkdir -p "$target"
    rm -rf "$target/built" "$target/cordwood"
    touch "$target/building"
    if ! run_maven --quiet --threads 2 --projects "$1" --also-make -Dmaven.test.skip package \
      >"$target/build.log" 2>&1 </dev/null; then
      cat "$target/build.log" >&2
      echo "cordwood: the build failed" >&2
      exit 1
    fi
    mv "$target/building" "$target/built"
  fi
  unlock_build
}

# find_commit NAME: prints its id. A shallow clone, as CI often has, may have to fetch it.
find_commit() {
  git -C "$root" rev-parse --quiet --verify "$1^{commit}" 2>/dev/null && return
  [[ $(git -C "$root" rev-parse --is-shallow-repository 2>/dev/null) == true ]] &&
    GIT_TERMINAL_PROMPT=0 git -C "$root" fetch --quiet --depth=1 origin "$1" &&
    git -C "$root" rev-parse --verify 'FETCH_HEAD^{commit}'
}

# Prints the name of the last release's commit.
last_release() {
  sed 's/#.*//' "$root/.ci/api-baseline" | tr -d '[:space:]'
}

# unpack_commit ID FOLDER: writes a commit's files to a new folder.
unpack_commit() {
  mkdir "$2"
  git -C "$root" archive "$1" | tar -x -C "$2"
}

# compile_commit ID FOLDER: compiles the modules that a commit released, in a new folder.
compile_commit() {
  unpack_commit "$1" "$2"
  # These three depend on every module that has an API.
  root=$2 quietly "$2/maven.log" run_maven --quiet --projects cli,connectors/buffers,connectors/spark --also-make \
    -Dmaven.test.skip compile
}

# Prints the path of the Spark connector's shaded jar: CORDWOOD_SPARK_JAR, or else the checkout's, built if need be.
spark_jar() {
  local jar=${CORDWOOD_SPARK_JAR:-}
  if [[ -z $jar ]]; then
    build_if_changed connectors/spark kernels/core engine trainer >&2
    jar=$(ls -t "$root"/connectors/spark/target/cordwood-spark-*-all.jar | sed -n 1p)
  fi
  [[ $jar == /* ]] || jar=$PWD/$jar
  echo "$jar"
}
