#!/usr/bin/env bash
# Follows the docs as a new user would, on each supported JDK. It needs the archive from `mvn package`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
example=examples/pumping-test/problem.yaml

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# block PAGE LANGUAGE N: prints a page's Nth block of code in that language.
block() {
  awk -v fence="\`\`\`$2" -v wanted="$3" '
    /^```/ { inside = $0 == fence && ++seen == wanted; next }
    inside { print; found = 1 }
    END { exit !found }' "$checkout/$1"
}

# prints TEXT COMMAND...: the command must succeed, and print the text on standard output.
prints() {
  local text=$1
  shift
  if ! "$@" >"$scratch/out" 2>"$scratch/err" || ! grep -qF "$text" "$scratch/out"; then
    cat "$scratch/out" "$scratch/err"
    fail "$* in $PWD, which should print '$text'"
  fi
}

trusted() {
  prints 'Verdict: trusted' "$@"
}

no_warnings() {
  ! grep -iE 'warning|slf4j' "$scratch/err" || fail "The last command printed a warning."
}

install_archive() {
  mkdir "$work/my programs" "$work/bin"
  tar -xzf "$checkout"/engine/distribution/target/rmlkit-*.tar.gz -C "$work/my programs"
  RMLKIT_HOME=$(echo "$work/my programs"/rmlkit-*)
  ln -s "../my programs/${RMLKIT_HOME##*/}/bin/rmlkit" "$work/bin/rmlkit"
  export RMLKIT_HOME PATH=$work/bin:$PATH
}

archive() {
  prints "Java $version" rmlkit --version
  trusted rmlkit run "$RMLKIT_HOME/$example"
  no_warnings
  [ -s problem.out/report.html ] || fail "There is no report in the working folder."
  prints rmlkit bash -c "eval \"\$(rmlkit completion)\" && complete -p rmlkit"
  trusted rmlkit run "$RMLKIT_HOME/examples/custom-plugin/problem.yaml" \
    --plugins "$RMLKIT_HOME/examples/custom-plugin/target"
  prints w14 rmlkit eval "$RMLKIT_HOME/examples/darcy/darcy-16.yaml" \
    --plugins "$RMLKIT_HOME/examples/darcy/target"
  no_warnings
}

new_plugin() {
  trusted bash -ec "$(block docs/plugins.md sh 1)"
  grep -q 'Tests run: [1-9]' reaction/target/surefire-reports/*ReactionTest.txt || fail "No test ran."
}

plugin_in_each_place() {
  block docs/plugins.md java 1 >Cooling.java
  block docs/plugins.md yaml 1 >cooling.yaml
  trusted bash -ec "$(block docs/plugins.md sh 2)"
  mv plugins/cooling.jar .
  ! rmlkit eval cooling.yaml >/dev/null 2>&1 || fail "The model was found without its JAR."
  prints obs2 rmlkit eval cooling.yaml --plugins cooling.jar
  prints obs2 env CLASSPATH=cooling.jar rmlkit eval cooling.yaml
  mv cooling.jar "$RMLKIT_HOME/plugins"
  prints obs2 rmlkit eval cooling.yaml
}

error_model() {
  block docs/plugins.md java 2 >LogisticErrors.java
  block docs/plugins.md yaml 2 >logistic.yaml
  trusted bash -ec "$(block docs/plugins.md sh 3)"
  rmlkit new plugin project >/dev/null
  rm -r project/src/{main,test}/java/*
  mv LogisticErrors.java project/src/main/java
  block docs/plugins.md java 3 >project/src/test/java/LogisticErrorsTest.java
  cp -r classes/META-INF project/src/main/resources
  mvn -q -f project/pom.xml test
  grep -q 'Tests run: [1-9]' project/target/surefire-reports/LogisticErrorsTest.txt || fail "No test ran."
}

fresh_clone() {
  git clone -q "$checkout" "my clone"
  ln -s "my clone/rmlkit" linked
  (cd "my clone" && trusted ./rmlkit run "$example")
  [ -z "$(git -C "my clone" status --porcelain)" ] || fail "The example left files to commit."
  trusted ./linked run "my clone/$example"
  ! grep building "$scratch/err" || fail "The launcher built again, though nothing had changed."
}

# Installs into a local repository that borrows everything but rmlkit from the user's own.
install_library() {
  local own=$HOME/.m2/repository repository=$scratch/repository folder
  export MAVEN_OPTS="${MAVEN_OPTS:-} -Dmaven.repo.local=$repository"
  [ ! -d "$repository" ] || return 0
  mkdir -p "$repository/org"
  for folder in "$own"/* "$own"/org/*; do
    if [ -d "$folder" ] && [ "$folder" != "$own/org" ] && [ "$folder" != "$own/org/rmlkit" ]; then
      ln -s "$folder" "$repository/${folder#"$own/"}"
    fi
  done
  (cd "$work/fresh_clone/my clone" && bash -ec "$(block docs/java-api.md sh 1)")
}

outside_project() {
  install_library
  mkdir -p src/main/java
  block docs/java-api.md xml 1 >pom.xml
  block docs/java-api.md java 1 >src/main/java/Decay.java
  block docs/java-api.md java 2 >src/main/java/Forecast.java
  prints 'TRUSTED []' bash -ec "$(block docs/java-api.md sh 2)"
  ln -s "$checkout/examples" examples
  prints 'TRUSTED: 1.7' java -cp 'target/classes:target/dependency/*' Forecast
  [ -s pumping-test.out/posterior.nc ] || fail "The snippet wrote no results."
  [ ! -s "$scratch/err" ] || fail "The library printed: $(cat "$scratch/err")"
  cat >Linked.java <<END
import java.util.Map;
import org.rmlkit.Problem;
import org.rmlkit.spi.Outcome;
class Linked {
  public static void main(String[] args) {
    $(block docs/java-api.md java 3)
    System.out.println(problem.modelInputNames() + " " + problem.run().verdict());
  }
}
END
  prints '[w[0], w[1]] TRUSTED' java -cp 'target/dependency/*' Linked.java
}

for jar in "$checkout"/{api/spi,api/testkit,engine/core}/target/*-{sources,javadoc}.jar; do
  [ -s "$jar" ] || fail "There is no $jar. Run 'mvn package'."
done
grep -qF "./rmlkit run $example" "$checkout/README.md" || fail "The README has another example."
prints bin/rmlkit.cmd jar -tf "$checkout"/engine/distribution/target/rmlkit-*.zip
[ "$(cat "$checkout"/{README.md,docs/*.md} | grep -c '^```java')" = 6 ] ||
  fail "The docs have gained or lost a Java snippet. Have this check run each."

for version in 17 25; do
  home=RMLKIT_JDK_$version
  work=$scratch/$version
  mkdir "$work"
  (
    export JAVA_HOME=${!home:?"Run 'source .ci/install.sh' first."}
    export PATH=$JAVA_HOME/bin:$PATH
    install_archive
    for step in archive new_plugin plugin_in_each_place error_model fresh_clone outside_project; do
      mkdir "$work/$step"
      cd "$work/$step"
      "$step"
      echo "JDK $version: $step passed (at $SECONDS s)"
    done
  )
done
