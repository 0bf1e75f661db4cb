from django.urls import path

from krxsite.tools import report_views, study_views

urlpatterns = [
    path("", study_views.start, name="tools"),
    path("corpus.<slug:suffix>", study_views.corpus, name="corpus"),
    path("<uuid:key>/", study_views.study, name="study"),
    path("<uuid:key>/corpus.<slug:suffix>", study_views.corpus, name="corpus"),
    path("<uuid:key>/<slug:tool>/", report_views.report, name="report"),
    path("<uuid:key>/<slug:tool>.<slug:suffix>", report_views.report, name="report"),
]
