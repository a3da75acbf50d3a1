package io.panelmix.files.format;

import io.panelmix.files.format.RecordRows.Fields;
import io.panelmix.files.text.Cells;
import io.panelmix.files.text.InputStreams;
import io.panelmix.files.text.Messages;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events of an XES log (IEEE 1849). Each has its own attributes, and those of its trace
 * under names that start with {@code case:}, as in a CSV export.
 */
final class XesRecords implements RecordRows.Records {
  private static final String CASE = "case:";
  private static final String CASE_ID = CASE + "concept:name";
  private static final int TRACE_DEPTH = 2;

  private final MeteredReader meter;
  private final XMLStreamReader xml;
  private final List<String> notes;
  private final Deque<Fields> events = new ArrayDeque<>();
  private final Set<String> ids = new HashSet<>();
  private Map<String, String> trace = new LinkedHashMap<>();
  private boolean notedTwin;
  private int depth;

  XesRecords(Reader text, List<String> notes) {
    this.notes = notes;
    meter = new MeteredReader(text, Limits.CELL_CHARACTERS, "an XML tag or text");
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Without a DTD these would only count the likes of &amp;, of which a long log has many.
    Stream.of("totalEntitySizeLimit", "maxGeneralEntitySizeLimit")
        .forEach(
            limit -> factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, 0));
    try {
      xml = factory.createXMLStreamReader(meter);
      if (!nextChild(0) || !xml.getLocalName().equals("log")) {
        throw notXes(xml.getLocalName());
      }
    } catch (XMLStreamException e) {
      throw invalid(e);
    }
  }

  @Override
  public @Nullable Fields next() {
    try {
      while (events.isEmpty() && nextChild(1)) {
        if (xml.getLocalName().equals("trace")) {
          readTrace();
        }
      }
    } catch (XMLStreamException e) {
      throw invalid(e);
    }
    Fields event = events.poll();
    if (event == null) {
      return null;
    }
    Map<String, String> values = new LinkedHashMap<>(trace);
    values.putAll(event.values());
    return new Fields(event.line(), values);
  }

  /** The events wait for the end of their trace, since its attributes may follow them. */
  private void readTrace() throws XMLStreamException {
    int line = line();
    trace = new LinkedHashMap<>();
    trace.put(CASE_ID, "");
    while (nextChild(TRACE_DEPTH)) {
      if (xml.getLocalName().equals("event")) {
        Fields event = new Fields(line(), new LinkedHashMap<>());
        while (nextChild(TRACE_DEPTH + 1)) {
          readAttribute("", event.values());
        }
        events.add(event);
      } else {
        readAttribute(CASE, trace);
      }
    }
    trace.put(CASE_ID, ownId(trace.getOrDefault(CASE_ID, ""), line));
    if (events.isEmpty()) {
      events.add(new Fields(line, Map.of()));
    }
  }

  /** A trace is a series, even if it has no name or that of another. */
  private String ownId(String name, int line) {
    String id = name.isEmpty() ? Integer.toString(ids.size() + 1) : name;
    while (!ids.add(id)) {
      id += " (" + (ids.size() + 1) + ")";
      if (!notedTwin) {
        notedTwin = true;
        notes.add(
            "traces that share a name were kept apart, as %s on line %d."
                .formatted(Messages.quoted(id), line));
      }
    }
    return id;
  }

  private void readAttribute(String prefix, Map<String, String> into) {
    String key = xml.getAttributeValue(null, "key");
    String value = xml.getAttributeValue(null, "value");
    if (key != null && value != null) {
      into.put(prefix + Cells.tidy(key), Cells.tidy(value));
    }
    if (into.size() > Limits.COLUMNS) {
      throw Limits.tooWide();
    }
  }

  /** Goes to the next element just inside the open one at this depth; false at that one's end. */
  private boolean nextChild(int parent) throws XMLStreamException {
    while (depth >= parent && xml.hasNext()) {
      meter.renew();
      int event = xml.next();
      if (event == XMLStreamConstants.DTD) {
        throw xml.getText().toLowerCase(Locale.ROOT).startsWith("<!doctype html")
            ? notXes("html")
            : Limits.documentType();
      }
      depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
      if (event == XMLStreamConstants.START_ELEMENT && ++depth == parent + 1) {
        return true;
      }
      if (depth > Limits.DEPTH) {
        throw Limits.tooDeep();
      }
    }
    // Whatever follows the log, such as a second log, must not be lost in silence.
    while (depth == 0 && xml.hasNext()) {
      xml.next();
    }
    return false;
  }

  private int line() {
    return xml.getLocation().getLineNumber();
  }

  private static InvalidInputException notXes(String root) {
    return new InvalidInputException(
        "this is "
            + (root.equals("html") ? "a web page" : "an XML document, but no XES log")
            + "; export the table as CSV");
  }

  private static InvalidInputException invalid(XMLStreamException failure) {
    if (failure.getNestedException() instanceof IOException cause
        && failure.getLocation() == null) {
      return InputStreams.unreadable(cause);
    }
    String detail =
        Messages.detail(
            String.valueOf(failure.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", ""));
    return Messages.fault(
        failure.getLocation() == null ? 1 : failure.getLocation().getLineNumber(),
        "this is not valid XML: "
            + detail
            + (detail.contains("Unicode: 0xd") ? ". Check --encoding." : "."));
  }
}
