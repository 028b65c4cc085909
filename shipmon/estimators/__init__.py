"""Published design-stage models, one file per paper."""
