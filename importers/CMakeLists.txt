sojourn_library(importers . USES sojourn_model)
