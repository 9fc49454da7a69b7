package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.workspace.FileListing.Listed;
import org.rmlkit.plugins.external.workspace.IncidentalFiles.Role;

/**
 * Works out the fingerprints that release 0.1.0 may have given a model. It counted logs and swap
 * files too, and those have changed since, so each likely state of them is tried.
 *
 * @param copied the model's files that runs get a copy of, by name
 * @param inPlace those that runs use where they lie
 * @param incidental the listed files that no longer count
 */
record FirstReleaseHashes(
    Map<String, Path> copied,
    Map<String, Path> inPlace,
    Map<String, Listed> incidental,
    Map<String, Role> roles,
    Set<String> folders) {
  private enum State {
    AS_NOW,
    EMPTY,
    ABSENT
  }

  /** Completes a hash of all but the files. */
  List<String> after(Hash settings) {
    Set<Map<String, State>> cases = new LinkedHashSet<>();
    for (State ownLogs : State.values()) {
      for (State logs : State.values()) {
        for (State litter : List.of(State.AS_NOW, State.ABSENT)) {
          Map<String, State> states = new HashMap<>();
          incidental
              .keySet()
              .forEach(
                  name ->
                      states.put(
                          name,
                          roles.get(name) == Role.OWN_LOG
                              ? ownLogs
                              : roles.get(name) == Role.LITTER ? litter : logs));
          cases.add(states);
        }
      }
    }
    List<String> hashes = new ArrayList<>();
    for (Map<String, State> states : cases) {
      try {
        Hash hash = settings.copy();
        addFiles(hash, copied, false, states);
        addFiles(hash, inPlace, true, states);
        hashes.add(hash.add(List.copyOf(folders)).finish());
      } catch (IOException gone) {
        // The case in which that file is absent follows.
      }
    }
    return hashes.stream().distinct().toList();
  }

  private void addFiles(
      Hash hash, Map<String, Path> counted, boolean linked, Map<String, State> states)
      throws IOException {
    Map<String, Path> files = new TreeMap<>(counted);
    incidental.forEach(
        (name, file) -> {
          if (file.linked() == linked && states.get(name) != State.ABSENT) {
            files.put(name, file.source());
          }
        });
    for (Map.Entry<String, Path> file : files.entrySet()) {
      hash.add(file.getKey());
      if (states.get(file.getKey()) == State.EMPTY) {
        hash.add(new byte[0]);
      } else {
        hash.addContents(file.getValue());
      }
    }
  }
}
