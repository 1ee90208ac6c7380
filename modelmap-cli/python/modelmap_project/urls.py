from django.conf import settings
from django.contrib import admin
from django.contrib.staticfiles.views import serve as serve_static
from django.urls import path
from django.views.generic import RedirectView
from django.views.static import serve

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/", admin.site.urls),
    # On a public server, leave these two to the web server.
    path("static/<path:path>", serve_static, {"insecure": True}),
    path(
        "media/<path:path>",
        admin.site.admin_view(serve),
        {"document_root": settings.MEDIA_ROOT},
    ),
]
