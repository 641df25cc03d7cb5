#pragma once

#include <QWidget>

namespace sojourn {

class Job;

/// A job's activity and progress, with a Cancel button. It shows only while the job runs.
class JobBar : public QWidget {
  Q_OBJECT

 public:
  explicit JobBar(Job& job, QWidget* parent = nullptr);
};

}  // namespace sojourn
