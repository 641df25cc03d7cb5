#pragma once

#include <QObject>
#include <functional>
#include <string>
#include <vector>

#include "editor/jobs/job.h"
#include "importers/nets/writers.h"

namespace sojourn {

class DocumentPage;
struct Request;

/// Writes a page's net for another tool, or its states, in the background. A box then tells of a
/// failure, or of what the format could not hold. All use the values and times of the inputs.
class Exporter : public QObject {
  Q_OBJECT

 public:
  explicit Exporter(DocumentPage& page);

  void write_net(const nets::NetWriter& writer, const QString& file);
  /// `extension` is as for graph_formats_for().
  void write_graph(const std::string& extension, const QString& file);
  void write_probabilities(const QString& file);

 private:
  /// Writes the file, and gives warnings.
  using Writing = std::function<std::vector<std::string>(const Model&, const Request&,
                                                         const std::string& file, const Control&)>;

  void start(const QString& file, const Writing& write);
  void tell(const QString& message, const QString& details);

  DocumentPage& page_;
  Job job_{this};
};

}  // namespace sojourn
